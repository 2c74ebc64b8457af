//! The usual `process_*` series, where the system has them.

use super::encode::{Format, whole};
use super::series::Series;

/// As text, with the ending of the format, as they come last in a scrape.
pub fn process(format: Format) -> String {
    whole(series(), format) + format.ending()
}

#[cfg(target_os = "linux")]
fn series() -> Series {
    use super::catalogue::Metric::*;
    use procfs::process::{LimitValue, Process};

    let mut series = Series::default();
    let Ok(process) = Process::myself() else {
        return series;
    };
    let out = &mut series.with([]);
    if let Ok(stat) = process.stat() {
        let seconds = |ticks: u64| ticks as f64 / procfs::ticks_per_second() as f64;
        out.set(ProcessCpu, seconds(stat.utime + stat.stime))
            .set(ProcessResident, stat.rss * procfs::page_size())
            .set(ProcessVirtual, stat.vsize)
            .set(
                ProcessStart,
                procfs::boot_time_secs()
                    .ok()
                    .map(|boot| boot as f64 + seconds(stat.starttime)),
            );
    }
    out.set(
        ProcessFiles,
        process.fd_count().ok().map(|count| count as u64),
    );
    if let Ok(LimitValue::Value(limit)) = process
        .limits()
        .map(|limits| limits.max_open_files.soft_limit)
    {
        out.set(ProcessMaxFiles, limit);
    }
    series
}

#[cfg(not(target_os = "linux"))]
fn series() -> Series {
    Series::default()
}
