//! The section `bus` of the machine file.

use super::device::Device;
use super::findings::Findings;
use super::keys::{self, Key};
use super::master::Master;

/// The bit rates of CiA 301 in kbit/s, with dcfgen's default first.
const BIT_RATES: [u32; 9] = [1000, 800, 500, 250, 125, 100, 50, 20, 10];

/// `ids` are those of the nodes, and leave one free.
pub fn keys(
    master: &Master,
    devices: &mut [Device],
    ids: &[u8],
    findings: &mut Findings,
) -> Vec<Key> {
    let mut keys = vec![bit_rate(master, devices, findings)];
    let period = master.sync_period.iter();
    keys.extend(period.map(|period| Key::new("cycle", keys::time(period.value), &period.at)));
    keys.push(match &master.heartbeat {
        Some(period) => Key::new("heartbeat", keys::time(period.value * 1000), &period.at),
        None => Key::new("heartbeat", "none", &master.section.at),
    });
    let is_free = |id: &u8| (1..=127).contains(id) && !ids.contains(id);
    let own = u8::try_from(master.id.value).ok().filter(is_free);
    let id = own.or_else(|| (1..=127).rev().find(is_free)).unwrap_or(127);
    if own.is_none() {
        let message = format!("the master has no node id of its own, so the host gets {id}");
        findings.changed(&master.id.at, message);
    }
    keys.push(Key::new("host_id", id, &master.id.at));
    keys
}

fn bit_rate(master: &Master, devices: &mut [Device], findings: &mut Findings) -> Key {
    let at = master
        .bit_rate
        .as_ref()
        .map_or(&master.section.at, |given| &given.at);
    let is_meant = |&kbit: &u32| {
        let given = master.bit_rate.as_ref();
        given.is_some_and(|given| [kbit, kbit * 1000].map(i128::from).contains(&given.value))
    };
    let kbit = BIT_RATES.into_iter().find(is_meant).unwrap_or_else(|| {
        let is_common = |&kbit: &u32| devices.iter().all(|device| device.has_bit_rate(kbit));
        let kbit = BIT_RATES
            .into_iter()
            .find(is_common)
            .unwrap_or(BIT_RATES[0]);
        let message = format!("no `baudrate` of CANopen is given; see that {kbit} kbit/s is right");
        findings.doubtful(at, message);
        kbit
    });
    for device in devices
        .iter_mut()
        .filter(|device| !device.has_bit_rate(kbit))
    {
        device.allow_bit_rate(kbit);
        let name = &device.description().name;
        let message =
            format!("the description of {name} lacks {kbit} kbit/s; an overlay allows it");
        findings.doubtful(at, message);
    }
    Key::new("bit_rate", kbit, at)
}
