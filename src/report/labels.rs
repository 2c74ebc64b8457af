//! The words by which spreadsheets mark a total or another aggregate, in the languages whose dates are read.

pub fn is_label(word: &str) -> bool {
    let (word, mut lower) = (word.trim_matches([':', '.', '(', ')']).as_bytes(), [0; 14]);
    let Some(lower) = lower.get_mut(..word.len()) else { return false };
    lower.copy_from_slice(word);
    lower.make_ascii_lowercase();
    matches!(
        std::str::from_utf8(lower).unwrap_or_default(),
        "total"
            | "totals"
            | "subtotal"
            | "subtotals"
            | "sub-total"
            | "sum"
            | "average"
            | "count"
            | "summe"
            | "gesamt"
            | "gesamtsumme"
            | "zwischensumme"
            | "ergebnis"
            | "gesamtergebnis"
            | "somme"
            | "sous-total"
            | "suma"
            | "soma"
            | "totale"
            | "totaal"
            | "subtotaal"
            | "eindtotaal"
            | "合計"
            | "小計"
            | "総計"
            | "集計"
            | "合计"
            | "总计"
    )
}

/// As in `Subtotal` and `api Total`.
pub fn ends_in_label(cell: &str) -> bool {
    let cell = cell.trim_ascii_end();
    is_label(&cell[cell.bytes().rposition(|byte| byte == b' ').map_or(0, |space| space + 1)..])
}

pub fn has_label(cell: &str) -> bool {
    cell.split_whitespace().any(is_label)
}
