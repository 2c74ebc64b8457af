//! `cost-centers`: list them, and move members in and out.

use anyhow::{Context, Result, bail};

use super::change::{Consent, names};
use super::error::wrong;
use super::options::Listing;
use super::output;
use super::setup::Setup;
use crate::billing::{CostCenter, Member};
use crate::github::admin::{Admin, MEMBERS_AT_ONCE};
use crate::table::{Cell, Table};
use crate::text::{excerpt, printable};

/// As GitHub spells them, in the order of the flags.
const KINDS: [&str; 4] = ["User", "Org", "Repo", "Team"];

#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  github-billing-exporter cost-centers list --demo
  github-billing-exporter cost-centers add Mobile --demo --member-user demo-user-1 --yes")]
pub enum Command {
    /// List an enterprise's cost centers and their members
    List(Listing),
    /// Put members in a cost center, which takes them out of any other
    Add(Change),
    /// Take members out of a cost center
    Remove(Change),
}

#[derive(clap::Args)]
pub struct Change {
    /// The cost center
    #[arg(value_name = "NAME_OR_ID")]
    center: String,
    /// A user; repeat these flags, or give several names with commas
    #[arg(long, value_name = "LOGIN", value_delimiter = ',')]
    member_user: Vec<String>,
    /// An organization
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    member_org: Vec<String>,
    /// A repository
    #[arg(long, value_name = "OWNER/NAME", value_delimiter = ',')]
    member_repo: Vec<String>,
    /// An enterprise team
    #[arg(long, value_name = "SLUG", value_delimiter = ',')]
    member_team: Vec<String>,
    #[command(flatten)]
    consent: Consent,
}

pub async fn run(command: &Command, setup: Setup) -> Result<()> {
    match command {
        Command::Add(args) => change(args, true, &setup).await,
        Command::Remove(args) => change(args, false, &setup).await,
        Command::List(listing) => {
            let mut table = Table::new([
                "id",
                "name",
                "state",
                "users",
                "organizations",
                "repositories",
                "teams",
            ]);
            for center in setup
                .only_enterprise("cost centers")?
                .cost_centers()
                .await?
                .iter()
            {
                let members = |kind| {
                    Cell::List(
                        center
                            .members
                            .iter()
                            .filter(|m| m.kind == kind)
                            .map(|m| m.name.clone())
                            .collect(),
                    )
                };
                table.add(
                    [&center.id, &center.name, center.state()]
                        .map(Cell::text)
                        .into_iter()
                        .chain(KINDS.map(members)),
                );
            }
            table.print(listing.format)
        }
    }
}

async fn change(args: &Change, is_adding: bool, setup: &Setup) -> Result<()> {
    let lists = [
        names(&args.member_user)?,
        names(&args.member_org)?,
        names(&args.member_repo)?,
        names(&args.member_team)?,
    ];
    if lists.iter().all(Vec::is_empty) {
        return Err(wrong(
            "name a member with --member-user, --member-org, --member-repo or --member-team",
        ));
    }
    if let Some(name) = lists[2].iter().find(|name| name.matches('/').count() != 1) {
        return Err(wrong(format!(
            "--member-repo takes OWNER/NAME, not \"{}\"",
            excerpt(name)
        )));
    }
    setup.only_account()?;
    let client = setup.only_enterprise("cost centers")?;
    let centers = client.cost_centers().await?;
    let center = match CostCenter::find(&centers, &args.center) {
        Some(center) if center.deleted => {
            bail!(
                "the cost center {} was deleted, and its members cannot change",
                center.name
            )
        }
        Some(center) => center,
        None => bail!(
            "no single cost center is called \"{}\"; `cost-centers list` shows names and ids",
            excerpt(&args.center)
        ),
    };

    let mut shown = Table::new(["type", "member", "before", "after"]);
    let mut members: Vec<Member> = Vec::new();
    for (kind, name) in KINDS
        .into_iter()
        .zip(&lists)
        .flat_map(|(kind, names)| names.iter().map(move |name| (kind, name)))
    {
        if members
            .iter()
            .any(|known| known.kind == kind && known.name.eq_ignore_ascii_case(name))
        {
            continue;
        }
        members.push(Member {
            kind: kind.to_owned(),
            name: name.clone(),
        });
        let before = centers.iter().find(|center| center.has_member(kind, name));
        if !is_adding && before.is_none_or(|before| before.id != center.id) {
            output::note(format_args!(
                "note: GitHub does not list {name} in {}, so there may be nothing to remove",
                center.name
            ));
        }
        let after = if is_adding {
            Some(center)
        } else {
            before.filter(|before| before.id != center.id)
        };
        let [before, after] =
            [before, after].map(|center| Cell::Text(center.map(|center| center.name.clone())));
        shown.add([Cell::text(kind), Cell::text(name), before, after]);
    }
    let what = format!(
        "{} the cost center {} of {}",
        if is_adding { "Add to" } else { "Remove from" },
        center.name,
        client.account()
    );
    if !args.consent.is_given(&what, &shown, "")? {
        return Ok(());
    }
    for (index, batch) in members.chunks(MEMBERS_AT_ONCE).enumerate() {
        let result = match is_adding {
            true => Admin(&client).add_members(&center.id, batch).await,
            false => Admin(&client)
                .remove_members(&center.id, batch)
                .await
                .map(|()| Vec::new()),
        };
        let done = index * MEMBERS_AT_ONCE;
        if result.is_err() && members.len() > MEMBERS_AT_ONCE {
            account_for(&members, done, if is_adding { "Added" } else { "Removed" });
        }
        let verb = if is_adding { "added" } else { "removed" };
        for moved in
            result.with_context(|| format!("{done} of {} members were {verb}", members.len()))?
        {
            let from = moved
                .previous_cost_center
                .as_deref()
                .unwrap_or("another cost center");
            let from = CostCenter::find(&centers, from).map_or(from, |center| &center.name);
            output::print(
                printable(&format!("GitHub moved {} out of {from}.", moved.name)) + "\n",
            )?;
        }
    }
    output::note(if is_adding {
        "Added."
    } else {
        "GitHub accepted the removal."
    });
    Ok(())
}

/// Says what became of each member when the request after the first `done` has failed.
fn account_for(members: &[Member], done: usize, verb: &str) {
    let (changed, rest) = members.split_at(done);
    let (failed, unsent) = rest.split_at(rest.len().min(MEMBERS_AT_ONCE));
    for (what, members) in [
        (verb, changed),
        ("In the request that failed", failed),
        ("Not sent", unsent),
    ] {
        let names: Vec<_> = members.iter().map(|member| &*member.name).collect();
        if !names.is_empty() {
            output::note(format_args!(
                "{what} ({}): {}",
                names.len(),
                names.join(",")
            ));
        }
    }
}
