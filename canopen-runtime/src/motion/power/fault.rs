//! Asking a drive which fault it has.

use crate::Address;
use crate::host::Host;
use crate::motion::drive::{DWELL, Drive, objects};
use crate::motion::error::DriveFault;
use crate::services::Width;
use crate::typed::ErrorHistory;

const ERROR_HISTORY: u16 = 0x1003;

/// The code and first vendor byte of the last emergency, if more than `old` have come.
pub fn emergency<H: Host>(drive: &Drive<H>, old: u64) -> Option<(u16, u8)> {
    let last = drive.node().last_emergency();
    let message = last.filter(|last| last.sequence > old)?.value.message;
    (message.code > 0xFF).then_some((message.code, message.vendor[0]))
}

async fn newest_error<H: Host>(drive: &Drive<H>) -> Option<u16> {
    let node = drive.node();
    let count = node
        .read_unsigned(Address::new(ERROR_HISTORY, 0), Width::U8)
        .await;
    count.ok().filter(|&count| count > 0)?;
    let record = node
        .read_unsigned(Address::new(ERROR_HISTORY, 1), Width::U32)
        .await;
    Some(record.ok()? as u16).filter(|&code| code != 0)
}

/// A source that fails is passed over: the fault matters more than that failure.
pub async fn identify<H: Host>(drive: &Drive<H>, old_emergencies: u64) -> DriveFault {
    let device = drive.node().info();
    let shown = drive.read_optional(objects::ERROR_CODE).await;
    let shown = shown.ok().flatten().map(|code| code as u16);
    let shown = shown.filter(|&code| code != 0);
    if shown.is_none() && emergency(drive, old_emergencies).is_none() {
        // The emergency may still be on its way.
        drive.sleep(DWELL).await.ok();
    }
    let emergency = emergency(drive, old_emergencies);
    let emergency = emergency.filter(|&(code, _)| shown.is_none_or(|shown| shown == code));
    let diagnosis = match emergency {
        Some((code, vendor_byte)) => Some(device.diagnose(code, Some(vendor_byte))),
        None => shown.map(|code| device.diagnose(code, None)),
    };
    if let Some(diagnosis) = diagnosis.filter(|known| known.candidates().count() <= 1) {
        return DriveFault::Code(diagnosis);
    }
    match (newest_error(drive).await, device.error_history, diagnosis) {
        (Some(number), ErrorHistory::VendorNumbers, _) => {
            DriveFault::Number(number.into(), device.fault_by_number(number.into()))
        }
        (_, _, Some(diagnosis)) => DriveFault::Code(diagnosis),
        (Some(code), _, None) => DriveFault::Code(device.diagnose(code, None)),
        (None, _, None) => DriveFault::Unknown,
    }
}
