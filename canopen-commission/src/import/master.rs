//! What a bus.yml says of the master and of all nodes.

use canopen_codegen::Error;

use super::findings::Findings;
use super::section::{Given, Section};

/// The node id of a master that has none.
const NO_ID: i128 = 255;

pub struct Master {
    pub section: Section,
    pub id: Given<i128>,
    pub bit_rate: Option<Given<i128>>,
    /// In microseconds.
    pub sync_period: Option<Given<i128>>,
    /// In milliseconds, as are the next two.
    pub heartbeat: Option<Given<i128>>,
    /// How long a node waits for that heartbeat.
    pub watchdog: i128,
    pub boot_time: Option<Given<i128>>,
    pub dcf_path: String,
}

impl Master {
    pub fn read(top: &Section, findings: &mut Findings) -> Result<Self, Error> {
        let (section, options) = (
            top.section("master", findings)?,
            top.section("options", findings)?,
        );
        let mut positive = |name| {
            let given = section.integer(name, 0..=u32::MAX.into(), findings);
            given.map(|given| given.filter(|given| given.value > 0))
        };
        let (bit_rate, sync_period) = (positive("baudrate")?, positive("sync_period")?);
        // Real files have this spelling. dcfgen passes over it, but it tells the bus's rate.
        let bit_rate = bit_rate.map_or_else(|| positive("baud_rate"), |rate| Ok(Some(rate)))?;
        let (heartbeat, boot_time) = (positive("heartbeat_producer")?, positive("boot_time")?);
        let id = positive("node_id")?.unwrap_or(Given {
            value: NO_ID,
            at: section.at.clone(),
        });
        if let Some(overflow) = positive("sync_overflow")?.filter(|given| given.value > 1) {
            findings.dropped(
                &overflow.at,
                "the host's SYNC has no counter, so no `sync_start` acts",
            );
        }
        let multiplier = options.real("heartbeat_multiplier")?;
        let multiplier = section.real("heartbeat_multiplier")?.or(multiplier);
        let period = heartbeat.as_ref().map_or(0, |given| given.value);
        let watchdog = period as f64 * multiplier.map_or(3.0, |given| given.value);
        let dcf_path = options.text("dcf_path")?.map(|given| given.value);
        if dcf_path.is_some() {
            findings.leave_out("dcf_path", "paths start at the machine file");
        }
        super::unused::list(&options, "options.", findings);
        super::unused::list(&section, "master.", findings);
        Ok(Self {
            section,
            id,
            bit_rate,
            sync_period,
            heartbeat,
            watchdog: watchdog.min(u32::MAX.into()) as i128,
            boot_time,
            dcf_path: dcf_path.unwrap_or_default(),
        })
    }
}
