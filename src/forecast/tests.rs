//! The named scenarios. Each rule of the method is here because one of them, or the real series, needs it.

use jiff::civil::{Date, date};

use super::day::Day;
use super::model::{Model, Rhythm};
use super::odds::{HIGH, LOW, chance};

const MONDAY: Date = date(2026, 3, 2);

fn days(first: Date) -> impl Iterator<Item = Day> {
    first.series(jiff::Span::new().days(1)).map(Day::of)
}

fn fit(first: Date, seen: usize, rhythm: Rhythm, shape: &impl Fn(usize) -> f64) -> Model {
    let history: Vec<_> = days(first)
        .zip((0..seen).map(|day| Some(shape(day))))
        .collect();
    Model::fit(history.into_iter(), rhythm)
}

/// The fortnight after `seen` days is within `share` of how `shape` goes on.
#[track_caller]
fn assert_within(share: f64, first: Date, seen: usize, shape: impl Fn(usize) -> f64) {
    let model = fit(first, seen, Rhythm::Work, &shape);
    let forecast: f64 = days(first)
        .skip(seen)
        .take(14)
        .map(|day| model.expected(day))
        .sum();
    let truth: f64 = (seen..seen + 14).map(shape).sum();
    assert!(
        (forecast - truth).abs() <= share * truth + 1e-9,
        "{forecast} for {truth} after {seen} days"
    );
}

fn week(day: usize) -> f64 {
    if day % 7 < 5 { 10.0 } else { 2.0 }
}

#[test]
fn regular_use_is_continued() {
    assert_within(0.0, MONDAY, 3, |_| 10.0);
    assert_within(0.0, MONDAY, 40, week);
    assert_within(
        0.15,
        MONDAY,
        40,
        |day| if day % 7 == 2 { 70.0 } else { 1.0 },
    );
    assert_within(0.3, MONDAY, 40, |day| if day % 5 == 0 { 50.0 } else { 0.0 });
}

#[test]
fn a_threefold_step_is_followed_within_four_working_days() {
    for step in (35..42).filter(|day| day % 7 < 5) {
        let fourth = (step..).filter(|day| day % 7 < 5).nth(3).unwrap();
        assert_within(0.0, MONDAY, fourth + 1, |day| {
            week(day) * if day >= step { 3.0 } else { 1.0 }
        });
    }
    assert_within(0.0, MONDAY, 40, |day| if day >= 33 { 2.0 } else { 10.0 });
    assert_within(0.0, MONDAY, 40, |day| if day >= 33 { 0.0 } else { 10.0 });
}

#[test]
fn one_spike_on_any_day_is_not_followed() {
    for spike in 0..40 {
        assert_within(
            0.0,
            MONDAY,
            40,
            |day| if day == spike { 500.0 } else { 10.0 },
        );
    }
}

#[test]
fn a_pause_is_over_with_the_first_normal_day() {
    assert_within(0.0, MONDAY, 40, |day| {
        if (29..39).contains(&day) { 0.0 } else { 10.0 }
    });
}

#[test]
fn christmas_is_like_a_weekend_and_does_not_set_januarys_pace() {
    let first = date(2026, 11, 30);
    let shape = |day: usize| {
        if (24..34).contains(&day) {
            2.0
        } else {
            week(day)
        }
    };
    assert_within(0.0, first, 20, shape);
    assert_within(0.0, first, 34, |day| {
        if (22..34).contains(&day) {
            0.0
        } else {
            week(day)
        }
    });
}

#[test]
fn work_that_goes_on_through_christmas_is_inside_the_range_and_then_followed() {
    let first = date(2026, 11, 30);
    let (model, coming) = (
        fit(first, 24, Rhythm::Work, &week),
        days(first).skip(24).take(8).collect::<Vec<_>>(),
    );
    let expected: f64 = coming.iter().map(|day| model.expected(*day)).sum();
    let worked_on: f64 = (24..32).map(week).sum();
    assert!(expected * (HIGH * model.spread(&coming, expected)).exp() > 0.9 * worked_on);
    assert_within(0.0, first, 26, week);
}

#[test]
fn seats_and_storage_are_far_surer_than_work() {
    let noisy = |day: usize| 10.0 + (day * 7 % 5) as f64;
    let coming: Vec<_> = days(MONDAY).take(20).collect();
    let [work, storage, seats] = [Rhythm::Work, Rhythm::Storage, Rhythm::Seats]
        .map(|rhythm| fit(MONDAY, 40, rhythm, &noisy).spread(&coming, 240.0));
    assert!(
        work > 2.0 * storage && storage > 2.0 * seats && seats < 0.02,
        "{work} {storage} {seats}"
    );
}

#[test]
fn chances_are_those_of_the_normal_distribution() {
    let from = |edge: f64| chance(|scenario| scenario >= edge);
    assert_eq!([-9.0, LOW, HIGH, 9.0].map(from), [1.0, 0.9, 0.1, 0.0]);
}
