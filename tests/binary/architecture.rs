//! The one-way dependencies that `docs/architecture.md` describes.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::ROOT;

/// Each module, and the siblings that it may import.
const ALLOWED: [(&str, &str); 9] = [
    ("billing", ""),
    ("demo", "clock"),
    ("report", "billing text"),
    ("github", "billing clock text"),
    ("config", "billing github text"),
    ("poll", "billing clock config github report text"),
    ("metrics", "billing config github poll"),
    ("web", "billing clock config metrics poll text"),
    ("cli", "billing clock config demo github metrics poll report text web"),
];

fn files(path: &Path) -> Vec<PathBuf> {
    if path.is_file() {
        vec![path.to_owned()]
    } else {
        fs::read_dir(path).unwrap().flat_map(|entry| files(&entry.unwrap().path())).collect()
    }
}

#[test]
fn data_goes_one_way() {
    let source = Path::new(ROOT).join("src");
    assert_eq!(
        fs::read_dir(&source).unwrap().filter(|entry| entry.as_ref().unwrap().path().is_dir()).count(),
        ALLOWED.len()
    );
    for (module, allowed) in ALLOWED {
        for file in files(&source.join(module)) {
            let text = fs::read_to_string(&file).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            assert!(
                !code.contains("super::super") && !code.contains("crate::{"),
                "{file:?} hides an import from this test"
            );
            for path in code.split("crate::").skip(1) {
                let imported = path.split(|c: char| !c.is_alphanumeric()).next().unwrap();
                assert!(
                    [module, "testing"].contains(&imported) || allowed.split(' ').any(|name| name == imported),
                    "{file:?} imports {imported}"
                );
            }
            let is_command =
                ["cli/budgets.rs", "cli/cost_centers.rs", "github/admin.rs"].iter().any(|name| file.ends_with(name));
            assert!(
                is_command || !(code.contains("admin::") || code.contains("Admin(")),
                "{file:?} can change budgets"
            );
            assert!(
                module == "config" || !code.contains("env::var") || file.ends_with("reference.rs"),
                "{file:?} reads the environment"
            );
            assert!(
                module != "billing" || ["::now(", "std::fs", "std::io", "tokio"].iter().all(|io| !code.contains(io)),
                "{file:?} is not pure"
            );
        }
    }
}
