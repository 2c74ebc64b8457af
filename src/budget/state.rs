//! The one verdict on a budget or an allowance. Metrics, pages and commands only display it.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    Unknown(Unknown),
    Fine,
    AtRisk,
    Reached,
    /// Spend went on after the limit of a hard stop was passed.
    StillSpending,
}

/// Why there is no verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unknown {
    UsageUnread,
    NewKind,
    NoSuchCenter,
    AmbiguousRepository,
    OtherAccount,
    UnidentifiedSku,
    UnplacedUsage,
    TeamsUnread,
    NoFigure,
    FigureUnread,
    NoPlan,
    NoCreditPool,
    PublicUnread,
    SharedAllowance,
    Disproved,
}

struct Explanation {
    label: &'static str,
    why: &'static str,
    fix: &'static str,
}

impl State {
    pub fn is_reached(self) -> Option<bool> {
        self.unknown().is_none().then_some(self >= Self::Reached)
    }

    pub fn unknown(self) -> Option<Unknown> {
        match self {
            Self::Unknown(reason) => Some(reason),
            _ => None,
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Unknown(_) => "unknown",
            Self::Fine => "fine",
            Self::AtRisk => "at_risk",
            Self::Reached => "reached",
            Self::StillSpending => "still_spending",
        }
    }

    /// The value of the gauges, which rises with the need to act.
    pub fn level(self) -> Option<u64> {
        match self {
            Self::Unknown(_) => None,
            Self::Fine => Some(0),
            Self::AtRisk => Some(1),
            Self::Reached => Some(2),
            Self::StillSpending => Some(3),
        }
    }
}

impl Unknown {
    pub fn label(self) -> &'static str {
        self.explanation().label
    }

    pub fn why(self) -> &'static str {
        self.explanation().why
    }

    pub fn fix(self) -> &'static str {
        self.explanation().fix
    }

    fn explanation(self) -> Explanation {
        let (label, why, fix) = match self {
            Self::UsageUnread => (
                "usage_unread",
                "This month's usage has not been read.",
                "Turn the usage collector on, or mend the error that it reports.",
            ),
            Self::NewKind => (
                "new_kind",
                "This version does not know the budget's scope or type, and GitHub gives no figure for it.",
                "Try a newer version of the exporter.",
            ),
            Self::NoSuchCenter => (
                "no_such_center",
                "No single cost center has this name, or its usage cannot be read by itself.",
                "Compare the name with `cost-centers list`, and use the token of an owner or billing manager.",
            ),
            Self::AmbiguousRepository => (
                "ambiguous_repository",
                "The usage of this repository cannot be told from that of another with the same name.",
                "Poll the repository's organization too, with --org.",
            ),
            Self::OtherAccount => (
                "other_account",
                "The budget applies to usage that this account cannot see.",
                "Poll the account that it belongs to, with --enterprise or --org.",
            ),
            Self::UnidentifiedSku => (
                "unidentified_sku",
                "The usage holds a SKU under a name that is new, and it may be the one that the budget covers.",
                "This passes once GitHub's usage summary lists that SKU. If it lasts, try a newer version of the exporter.",
            ),
            Self::UnplacedUsage => (
                "unplaced_usage",
                "GitHub gives only totals for a cost center, and some of that usage may fall under this budget.",
                "Use a token that can read every cost center, or poll the organization too, with --org.",
            ),
            Self::TeamsUnread => (
                "teams_unread",
                "The teams that own the repositories have not been read.",
                "Mend the error of the teams collector. It needs the permission Custom properties: read.",
            ),
            Self::NoFigure => (
                "no_figure",
                "Only GitHub knows what each person has spent, and it gave no figure for this month.",
                "`check` gives the reason, under the budgets collector. For an organization, the credential must be able to list Copilot seats.",
            ),
            Self::FigureUnread => (
                "figure_unread",
                "The usage is near the limit or over it, but GitHub's own figure could not be read, and that is lower for a budget made this month.",
                "This passes with the first look-up that succeeds. The budgets collector reports the error.",
            ),
            Self::NoPlan => (
                "no_plan",
                "The plan is not known, so neither is how much use it includes.",
                "Pass --plan free, pro, team or enterprise, or set `plan` or `allowances` for the account. \
                 GitHub tells the plan only to an organization's owner, or to an App with the permission Organization plan: read.",
            ),
            Self::NoCreditPool => (
                "no_credit_pool",
                "No Copilot seats in the usage bring AI credits, so how many are included is not known.",
                "If some are included, set `allowances: {ai_credits: N}` for the account.",
            ),
            Self::PublicUnread => (
                "public_unread",
                "Public repositories run for free, and it could not be read which repositories are public.",
                "If the usage collector names an organization, give the credential access to it (Metadata: read).",
            ),
            Self::SharedAllowance => (
                "shared_allowance",
                "The allowance is an enterprise's, and what its other organizations draw on it cannot be seen.",
                "Poll the enterprise too, with --enterprise SLUG --plan enterprise. If this is its only organization, pass --plan enterprise.",
            ),
            Self::Disproved => (
                "disproved",
                "Free use has gone on beyond what the plan includes. Either a repository that was public has been \
                 deleted or made private, or the plan is larger than the exporter thinks.",
                "Check `plan` and `allowances`. If they are right, it passes with the new month.",
            ),
        };
        Explanation { label, why, fix }
    }
}
