//! The command line: one file for each command. Results go to standard output, all else to standard
//! error.

mod assets;
mod backfill;
mod bills;
mod budget_effect;
mod budget_fields;
mod budget_list;
mod budgets;
mod change;
mod check;
mod check_report;
mod commands;
mod cost_centers;
mod error;
mod healthcheck;
mod manual;
mod once;
mod options;
mod output;
mod output_file;
mod report_files;
mod report_teams;
mod reports;
mod run;
mod serve;
mod setup;
mod signals;
mod summarize;
mod sums;
mod systemd;
mod trial;
mod usage;
mod workflows;

pub use run::run;
