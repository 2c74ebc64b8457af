//! A month together with the answers that it was made from, so that refused cost centers can get
//! their days later.

use std::sync::Arc;

use super::refused::{Pacing, RefusedCenter, Summary};
use crate::billing::{Month, Part, Period};
use crate::github::{Client, Result};

#[derive(Clone, Debug)]
pub struct MonthReading {
    pub month: Arc<Month>,
    pub answers: Answers,
}

#[derive(Clone, Debug)]
pub struct Answers {
    pub period: Period,
    /// What `/usage` gave.
    pub parts: Vec<Part>,
    /// What it refused. The rest, which only the summary of all centers has, is the last.
    pub refused: Vec<RefusedCenter>,
    /// The last that could be read. It identifies new SKUs, whose labels must not change back and
    /// forth.
    pub summary: Option<Summary>,
    /// Of the refused centers, later days are left out.
    pub through: u8,
}

impl MonthReading {
    pub fn new(answers: Answers) -> Result<Self> {
        Ok(Self {
            month: answers.month()?,
            answers,
        })
    }

    /// `None` if the summary of all centers holds anything beyond the other parts.
    pub fn without_empty_rest(mut self) -> Option<Self> {
        if self.month.parts().last()?.usage.lines() > 0 {
            return None;
        }
        self.answers.refused.clear();
        Self::new(self.answers).ok()
    }

    /// Asks for the days of refused centers. What was learnt is kept even if a request fails.
    pub async fn ask_for_days(&mut self, client: &Client, pacing: Pacing) -> Result<()> {
        self.ask_centers(client, None, pacing).await?;
        // The summary of all centers is held against the others' days, so those came first.
        if self.answers.refused.iter().any(RefusedCenter::is_the_rest) {
            let mut others: Vec<Part> = self.month.parts().cloned().collect();
            others.pop();
            let others = self.answers.month_of(others);
            self.ask_centers(client, Some(&others), pacing).await?;
        }
        Ok(())
    }

    /// With `others` it asks about the rest beyond them, and without about each named center.
    async fn ask_centers(
        &mut self,
        client: &Client,
        others: Option<&Month>,
        pacing: Pacing,
    ) -> Result<()> {
        let period = self.answers.period;
        let mut has_news = false;
        for center in &mut self.answers.refused {
            if center.is_the_rest() != others.is_some() {
                continue;
            }
            match center.ask_for_days(client, period, others, pacing).await {
                Ok(has_asked) => has_news |= has_asked,
                Err(error) => {
                    self.month = self.answers.month()?;
                    return Err(error);
                }
            }
        }
        if has_news {
            self.month = self.answers.month()?;
        }
        Ok(())
    }
}

impl Answers {
    fn month(&self) -> Result<Arc<Month>> {
        let mut parts = self.parts.clone();
        for center in &self.refused {
            let others = center.is_the_rest().then(|| self.month_of(parts.clone()));
            parts.push(center.part(self.period, self.through, others.as_ref())?);
        }
        Ok(Arc::new(self.month_of(parts)))
    }

    fn month_of(&self, parts: Vec<Part>) -> Month {
        match &self.summary {
            Some(summary) => Month::new(self.period, parts, summary),
            None => Month::new(self.period, parts, &[]),
        }
    }
}
