//! Linux's CAN interfaces.

use std::{fs, io, path::Path, process::Command};

use serde_json::{Number, Value};

use super::row::{Row, attribute, devices, sorted};

pub const KIND: &str = "socketcan";

const ARPHRD_CAN: &str = "280";
const IFF_UP: u32 = 0x1;

/// Lists the interfaces. `classes` is `/sys/class`.
pub fn list(classes: &Path) -> io::Result<Vec<Row>> {
    rows(&classes.join("net"), details)
}

/// What `ip` tells of an interface. The bit rate and the controller's state are not in `/sys`.
fn details(name: &str) -> Option<Value> {
    let arguments = ["-details", "-json", "link", "show", "dev", name];
    let run = |ip| Command::new(ip).args(arguments).output().ok();
    let output = ["ip", "/sbin/ip"].into_iter().find_map(run)?;
    serde_json::from_slice(&output.stdout).ok()
}

fn rows(interfaces: &Path, details: impl Fn(&str) -> Option<Value>) -> io::Result<Vec<Row>> {
    let row = |entry: fs::DirEntry| {
        let (folder, name) = (entry.path(), entry.file_name().into_string().ok()?);
        attribute(&folder, "type").filter(|kind| kind == ARPHRD_CAN)?;
        let flags = attribute(&folder, "flags")?;
        let flags = u32::from_str_radix(flags.trim_start_matches("0x"), 16).ok()?;
        let details = details(&name).unwrap_or_default();
        let link = &details[0]["linkinfo"];
        let can = &link["info_data"];
        let state = match can["state"].as_str() {
            _ if flags & IFF_UP == 0 => "down".into(),
            None | Some("ERROR-ACTIVE") => "up".into(),
            Some(state) => state.to_lowercase(),
        };
        // The second is for a controller with a fixed list of bit rates.
        let rates = [&can["bittiming"]["bitrate"], &can["bittiming_bitrate"]];
        let driver = fs::read_link(folder.join("device/driver")).ok();
        let driver = driver
            .as_deref()
            .and_then(|path| path.file_name()?.to_str());
        let description = driver.or(link["info_kind"].as_str()).unwrap_or_default();
        Some(Row {
            state: Some(state),
            bit_rate: rates.into_iter().find_map(Value::as_u64).and_then(kilobits),
            ..Row::new(KIND, name, description.into())
        })
    };
    Ok(sorted(
        devices(interfaces)?.flatten().filter_map(row).collect(),
    ))
}

fn kilobits(bits: u64) -> Option<Number> {
    match (bits, bits % 1000) {
        (0, _) => None,
        (_, 0) => Some((bits / 1000).into()),
        _ => Number::from_f64(bits as f64 / 1000.0),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn can_interfaces_are_listed_with_what_is_known_of_them() {
        let net = tempfile::tempdir().unwrap();
        for (name, kind, flags) in [
            ("can10", "280", "0x40081"),
            ("can2", "280", "0x40081"),
            ("can3", "280", "0x40080"),
            ("eth0", "1", "0x1003"),
            ("slcan0", "280", "0x81"),
            ("vcan0", "280", "0x81"),
        ] {
            let folder = net.path().join(name);
            fs::create_dir(&folder).unwrap();
            fs::write(folder.join("type"), format!("{kind}\n")).unwrap();
            fs::write(folder.join("flags"), format!("{flags}\n")).unwrap();
        }
        fs::write(net.path().join("bonding_masters"), "").unwrap();
        let can = |data| Some(json!([{"linkinfo": {"info_kind": "can", "info_data": data}}]));
        let details = |name: &str| match name {
            "can2" => can(json!({"state": "ERROR-ACTIVE", "bittiming": {"bitrate": 500_000}})),
            "can3" => can(json!({"state": "STOPPED", "bittiming_bitrate": 0})),
            "can10" => can(json!({"state": "BUS-OFF", "bittiming_bitrate": 83_333})),
            "vcan0" => Some(json!([{"linkinfo": {"info_kind": "vcan"}}])),
            _ => None,
        };
        let rows = rows(net.path(), details).unwrap();
        let brief = |row: &Row| json!([row.bus, row.state, row.bit_rate, row.description]);
        assert_eq!(
            Value::from_iter(rows.iter().map(brief)),
            json!([
                ["can2", "up", 500, "can"],
                ["can3", "down", null, "can"],
                ["can10", "bus-off", 83.333, "can"],
                ["slcan0", "up", null, null],
                ["vcan0", "up", null, "vcan"],
            ])
        );
    }
}
