//! The `github-billing-exporter` binary.

fn main() -> std::process::ExitCode {
    github_billing_exporter::run()
}
