//! Which cost center has a repository now. Its old rows stay with the center that was billed for
//! them, but its pace goes with it.

use foldhash::HashMap;

use super::calendar::Calendar;
use super::days::DaySet;
use super::ledger::{Ledger, Line};
use super::sku;

/// The id of a cost center, or `None` for the usage that is in none.
type Center<'a> = Option<&'a str>;

/// A line of a repository that has left the line's cost center.
#[derive(Clone, Copy)]
pub struct MovedLine<'a> {
    pub line: Line<'a>,
    pub to: Center<'a>,
}

/// The lines of both months whose use now belongs to another cost center.
pub fn moved_lines<'a>(ledger: &'a Ledger, calendar: &Calendar) -> Vec<MovedLine<'a>> {
    let mut moved = Vec::new();
    if ledger.centers.is_empty() {
        return moved;
    }
    let members = repository_members(ledger);
    ledger.for_each_repository(|lines| {
        // Seats and credits go to the center of the person, wherever they are used.
        let lines = lines.iter().filter(|line| {
            line.has_repository() && ![sku::USER_MONTHS, sku::AI_CREDITS].contains(&&*line.sku.unit)
        });
        let Some(any) = lines.clone().next() else {
            return;
        };
        let listed = members.get(&(any.organization.to_owned(), any.repository.to_owned()));
        let stays = stays(lines.clone(), calendar);
        for line in lines {
            let from = line.part.center_id.as_deref();
            let to = match listed {
                Some(center) => Some(*center),
                None => successor(from, &stays),
            };
            if to != from {
                moved.push(MovedLine { line: *line, to });
            }
        }
    });
    moved
}

/// The id of the center that lists each organization's repository as a member.
fn repository_members(ledger: &Ledger) -> HashMap<(String, String), &str> {
    let mut members = HashMap::default();
    for center in ledger.centers.iter().filter(|center| !center.deleted) {
        for member in center.members.iter().filter(|member| member.kind == "Repo") {
            if let Some((owner, name)) = member.name.to_lowercase().split_once('/') {
                members.insert((owner.to_owned(), name.to_owned()), &*center.id);
            }
        }
    }
    members
}

/// The days on which one repository has rows in each center.
fn stays<'a, 'b>(
    lines: impl Iterator<Item = &'b Line<'a>>,
    calendar: &Calendar,
) -> Vec<(Center<'a>, DaySet)>
where
    'a: 'b,
{
    let mut stays: Vec<(Center<'a>, DaySet)> = Vec::new();
    for line in lines.filter(|line| !line.is_refund()) {
        let center = line.part.center_id.as_deref();
        let days = calendar.days_with_rows(line);
        match stays.iter_mut().find(|(known, _)| *known == center) {
            Some((_, known)) => *known |= days,
            None => stays.push((center, days)),
        }
    }
    stays
}

/// The center with the newest rows, if those took over from the rows in the center `from`. They may
/// share the day of the move. Rows that ran side by side for longer show no move.
fn successor<'a>(from: Center<'a>, stays: &[(Center<'a>, DaySet)]) -> Center<'a> {
    if stays.len() < 2 {
        return from;
    }
    let own = stays.iter().find(|(center, _)| *center == from);
    let newest = stays
        .iter()
        .max_by_key(|(_, days)| (days.last(), days.first()));
    match (own, newest) {
        (Some((_, old)), Some((to, new)))
            if (*old & *new).count() <= 1
                && (old.last(), old.first()) < (new.last(), new.first()) =>
        {
            *to
        }
        _ => from,
    }
}
