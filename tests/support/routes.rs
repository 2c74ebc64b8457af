//! A model of Alertmanager, which reads a real configuration and says what it would send over a month.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use serde::Deserialize;
use wildmatch::WildMatch;

use super::Labels;

#[derive(Deserialize)]
pub struct Routes {
    route: Route,
    inhibit_rules: Vec<Inhibition>,
    receivers: Vec<Receiver>,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
struct Route {
    receiver: Option<String>,
    matchers: Vec<String>,
    group_by: Option<Vec<String>>,
    repeat_interval: Option<String>,
    r#continue: bool,
    routes: Vec<Route>,
}

#[derive(Deserialize)]
struct Inhibition {
    source_matchers: Vec<String>,
    target_matchers: Vec<String>,
    equal: Vec<String>,
}

#[derive(Deserialize)]
struct Receiver {
    name: String,
    #[serde(default)]
    slack_configs: Vec<Slack>,
}

#[derive(Deserialize)]
struct Slack {
    send_resolved: bool,
}

/// What chat is sent.
#[derive(Debug)]
pub struct Message {
    pub at: Duration,
    /// Empty if it only says that alerts have ended.
    pub firing: BTreeSet<Labels>,
}

/// The route's place in the tree, and the values of its `group_by`.
type Group = (Vec<usize>, Vec<String>);

impl Routes {
    pub fn parse(yaml: &str) -> Self {
        serde_saphyr::from_str(yaml).unwrap()
    }

    /// `history` has the alerts that fire at each `step`.
    pub fn chat(&self, history: &[Vec<Labels>], step: Duration) -> Vec<Message> {
        let mut messages = Vec::new();
        let mut told: BTreeMap<Group, Message> = BTreeMap::new();
        for (number, firing) in history.iter().enumerate() {
            let at = step * number as u32;
            let mut groups: BTreeMap<Group, BTreeSet<Labels>> = BTreeMap::new();
            for group in told.keys() {
                groups.entry(group.clone()).or_default();
            }
            for alert in firing.iter().filter(|alert| !self.inhibits(alert, firing)) {
                for place in self.route.places(alert) {
                    let values = values(alert, &self.at(&place).group_by.unwrap());
                    let group = groups.entry((place, values)).or_default();
                    group.insert(alert.clone());
                }
            }
            for (group, alerts) in groups {
                let route = self.at(&group.0);
                let Some(slack) = self.slack_of(&route) else {
                    continue;
                };
                let repeat = humantime::parse_duration(&route.repeat_interval.unwrap()).unwrap();
                let is_sent = match told.get(&group) {
                    None => true,
                    Some(last) => {
                        let has_ended = last.firing.iter().any(|alert| !firing.contains(alert));
                        !alerts.is_subset(&last.firing)
                            || (has_ended && slack.send_resolved)
                            || (!alerts.is_empty() && at >= last.at + repeat)
                    }
                };
                if is_sent {
                    let firing = alerts.clone();
                    told.insert(group.clone(), Message { at, firing });
                    messages.push(Message { at, firing: alerts });
                }
                let is_over = |last: &Message| last.firing.iter().all(|a| !firing.contains(a));
                if told.get(&group).is_some_and(is_over) {
                    told.remove(&group);
                }
            }
        }
        messages
    }

    fn inhibits(&self, alert: &Labels, firing: &[Labels]) -> bool {
        self.inhibit_rules.iter().any(|rule| {
            let is_source = |other: &Labels| {
                matches(other, &rule.source_matchers)
                    && values(other, &rule.equal) == values(alert, &rule.equal)
            };
            matches(alert, &rule.target_matchers) && firing.iter().any(is_source)
        })
    }

    /// The route at a place, with what it inherits.
    fn at(&self, place: &[usize]) -> Route {
        let mut route = self.route.clone();
        for index in place {
            let child = route.routes[*index].clone();
            route = Route {
                receiver: child.receiver.or(route.receiver),
                group_by: child.group_by.or(route.group_by),
                repeat_interval: child.repeat_interval.or(route.repeat_interval),
                ..child
            };
        }
        route
    }

    fn slack_of(&self, route: &Route) -> Option<&Slack> {
        let is_named = |receiver: &&Receiver| Some(&receiver.name) == route.receiver.as_ref();
        self.receivers.iter().find(is_named)?.slack_configs.first()
    }
}

impl Route {
    /// Of the deepest routes that take an alert.
    fn places(&self, alert: &Labels) -> Vec<Vec<usize>> {
        let mut places = Vec::new();
        for (index, child) in self.routes.iter().enumerate() {
            if matches(alert, &child.matchers) {
                for place in child.places(alert) {
                    places.push([vec![index], place].concat());
                }
                if !child.r#continue {
                    break;
                }
            }
        }
        if places.is_empty() {
            places.push(Vec::new());
        }
        places
    }
}

fn values(alert: &Labels, names: &[String]) -> Vec<String> {
    let value = |name| alert.get(name).cloned().unwrap_or_default();
    names.iter().map(value).collect()
}

/// Of regular expressions, it knows only `|` and `.+`.
fn matches(alert: &Labels, matchers: &[String]) -> bool {
    matchers.iter().all(|matcher| {
        let (name, wanted) = matcher.strip_suffix('"').unwrap().split_once('"').unwrap();
        let label = name.trim_end_matches(['=', '!', '~']);
        let value = alert.get(label).map_or("", String::as_str);
        let mut choices = wanted.split('|');
        let is_match = choices.any(|one| WildMatch::new(&one.replace(".+", "?*")).matches(value));
        is_match != name.contains('!')
    })
}
