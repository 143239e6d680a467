//! Asking a drive which fault it has.

use super::DriveFault;
use super::error::Outcome;
use super::sequencer::{DWELL, Sequencer};
use super::slot;
use crate::host::Host;
use crate::typed::ErrorHistory;

const ERROR_HISTORY: u16 = 0x1003;

impl<H: Host> Sequencer<H> {
    pub(super) async fn fault(&mut self) -> Outcome<Option<DriveFault>> {
        match self.link.read_status().await?.state().is_fault() {
            true => Ok(Some(self.identify_fault().await)),
            false => Ok(None),
        }
    }

    /// The code and first vendor byte of an emergency that may be about the present fault.
    fn emergency(&self) -> Option<(u16, u8)> {
        let last = self
            .link
            .node
            .last_emergency()
            .filter(|last| last.sequence > self.old_emergencies)?;
        let message = last.value.message;
        (message.code > 0xFF).then_some((message.code, message.vendor[0]))
    }

    async fn newest_error(&self) -> Option<u16> {
        let node = &self.link.node;
        node.upload_as::<u8>((ERROR_HISTORY, 0))
            .await
            .ok()
            .filter(|&count| count > 0)?;
        let record: u32 = node.upload_as((ERROR_HISTORY, 1)).await.ok()?;
        Some(record as u16).filter(|&code| code != 0)
    }

    /// A source that fails is passed over: the fault matters more than that failure.
    pub(super) async fn identify_fault(&mut self) -> DriveFault {
        let device = self.link.device;
        let stated = self
            .link
            .read_optional(slot::ERROR_CODE)
            .await
            .ok()
            .flatten();
        let stated = stated.map(|code| code as u16).filter(|&code| code != 0);
        if stated.is_none() && self.emergency().is_none() {
            // The emergency may still be on its way.
            self.link.sleep(DWELL).await.ok();
        }
        let emergency = self.emergency();
        let emergency = emergency.filter(|&(code, _)| stated.is_none_or(|stated| stated == code));
        let diagnosis = match emergency {
            Some((code, vendor_byte)) => Some(device.diagnose(code, Some(vendor_byte))),
            None => stated.map(|code| device.diagnose(code, None)),
        };
        if let Some(diagnosis) = diagnosis.filter(|known| known.candidates().count() <= 1) {
            return DriveFault::Code(diagnosis);
        }
        match (self.newest_error().await, device.error_history, diagnosis) {
            (Some(number), ErrorHistory::VendorNumbers, _) => {
                DriveFault::Number(number.into(), device.fault_by_number(number.into()))
            }
            (_, _, Some(diagnosis)) => DriveFault::Code(diagnosis),
            (Some(code), _, None) => DriveFault::Code(device.diagnose(code, None)),
            (None, _, None) => DriveFault::Unknown,
        }
    }
}
