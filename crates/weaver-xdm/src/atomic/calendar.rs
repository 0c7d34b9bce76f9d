//! The proleptic Gregorian calendar, with a year 0, over a far wider range than date libraries have.
//!
//! Years are counted from March here, so that a leap day is the last day of its year.

const DAYS_IN_400_YEARS: i64 = 146_097;
/// From 0000-03-01 to 1970-01-01.
const EPOCH: i64 = 719_468;

pub(super) fn days_in_month(year: i64, month: u8) -> u8 {
    match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

fn days_before_year(year_of_era: i64) -> i64 {
    year_of_era * 365 + year_of_era / 4 - year_of_era / 100
}

/// Every five months from March have 153 days.
fn days_before_month(months_after_march: i64) -> i64 {
    (153 * months_after_march + 2) / 5
}

/// The days from 1970-01-01 to this date.
#[inline]
pub(super) fn day_number(year: i64, month: u8, day: u8) -> i64 {
    let year = year - i64::from(month < 3);
    let day_of_year = days_before_month((i64::from(month) + 9) % 12) + i64::from(day) - 1;
    year.div_euclid(400) * DAYS_IN_400_YEARS + days_before_year(year.rem_euclid(400)) + day_of_year
        - EPOCH
}

/// The year, month and day that lie `days` after 1970-01-01.
pub(super) fn date_of_day(days: i64) -> (i64, u8, u8) {
    let era = (days + EPOCH).div_euclid(DAYS_IN_400_YEARS);
    let day_of_era = (days + EPOCH).rem_euclid(DAYS_IN_400_YEARS);
    let leap_days = day_of_era / 1460 - day_of_era / 36_524 + day_of_era / (DAYS_IN_400_YEARS - 1);
    let year_of_era = (day_of_era - leap_days) / 365;
    let day_of_year = day_of_era - days_before_year(year_of_era);
    let months_after_march = (5 * day_of_year + 2) / 153;
    let day = day_of_year - days_before_month(months_after_march) + 1;
    let month = (months_after_march + 2) % 12 + 1;
    (era * 400 + year_of_era + i64::from(month < 3), month as u8, day as u8)
}
