//! From scenarios to percentiles and chances.

/// The scenarios of the 10th and the 90th percentile.
pub const LOW: f64 = -HIGH;
pub const HIGH: f64 = 1.281_551_565_5;

/// Beyond this, a chance is 0 or 1 to four places.
const EXTREME: f64 = 4.0;

/// The chance of something that `happens` in some scenario and in every higher one.
pub fn chance(happens: impl Fn(f64) -> bool) -> f64 {
    let (mut without, mut with) = (-EXTREME, EXTREME);
    if !happens(with) {
        return 0.0;
    }
    if happens(without) {
        return 1.0;
    }
    for _ in 0..12 {
        let middle = f64::midpoint(without, with);
        *if happens(middle) {
            &mut with
        } else {
            &mut without
        } = middle;
    }
    let above = libm::erfc(f64::midpoint(without, with) / std::f64::consts::SQRT_2) / 2.0;
    (above * 1e3).round() / 1e3
}
