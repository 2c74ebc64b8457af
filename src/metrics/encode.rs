//! Series as text, in either of Prometheus's formats.

use std::fmt;
use std::sync::Arc;

use prometheus_client::collector::Collector;
use prometheus_client::encoding::{DescriptorEncoder, prometheus_text, text};
use prometheus_client::metrics::MetricType;
use prometheus_client::registry::Registry;

use super::series::Series;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Text,
    OpenMetrics,
}

impl Format {
    pub fn content_type(self) -> &'static str {
        match self {
            Self::Text => prometheus_text::CONTENT_TYPE,
            Self::OpenMetrics => "application/openmetrics-text; version=1.0.0; charset=utf-8",
        }
    }

    pub fn ending(self) -> &'static str {
        if self == Self::OpenMetrics { "# EOF\n" } else { "" }
    }
}

/// Without the format's ending, so that more can follow.
pub fn encode(series: Series, format: Format, output: &mut impl fmt::Write) -> fmt::Result {
    let mut registry = Registry::default();
    registry.register_collector(Box::new(Arc::new(series)));
    match format {
        Format::Text => prometheus_text::encode(output, &registry),
        Format::OpenMetrics => text::encode_registry(output, &registry),
    }
}

impl Collector for Series {
    fn encode(&self, mut encoder: DescriptorEncoder<'_>) -> fmt::Result {
        for (metric, samples) in &self.0 {
            let spec = metric.spec();
            let (name, kind) =
                spec.counter().map_or((spec.name, MetricType::Gauge), |name| (name, MetricType::Counter));
            let mut family = encoder.encode_descriptor(name, spec.help, None, kind)?;
            for (values, number) in samples {
                let labels: Vec<_> = spec.all_labels().zip(values.iter().map(|value| &**value)).collect();
                let write = |sample: &mut prometheus_client::encoding::MetricEncoder<'_>| match kind {
                    MetricType::Counter => {
                        sample.encode_counter::<prometheus_client::encoding::NoLabelSet, _, f64>(number, None)
                    }
                    _ => sample.encode_gauge(number),
                };
                if labels.is_empty() { write(&mut family)? } else { write(&mut family.encode_family(&labels)?)? }
            }
        }
        Ok(())
    }
}
