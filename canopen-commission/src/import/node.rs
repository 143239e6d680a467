//! From the keys of a node in a bus.yml to its keys in the machine file.

use canopen_codegen::Error;

use super::held::Held;
use super::keys::{self, Key, Value};
use super::master::Master;
use super::section::Section;
use super::{pdo, scale, settings, unused};

/// How long a node may take to boot unless the machine file says otherwise, in milliseconds.
const BOOT_TIMEOUT: i128 = 5000;

/// All but `id` and `device`.
pub fn keys(node: &Section, master: &Master, held: &mut Held) -> Result<Vec<Key>, Error> {
    let mut keys = Vec::new();
    // Lely's master goes on without a node unless it is mandatory. A driver of ROS does not.
    let mandatory = node.flag("mandatory", held.findings)?;
    if !mandatory.map_or(node.has("driver"), |flag| flag.value) {
        keys.push(Key::new("optional", true, &node.at));
        let message = "each node that is not `mandatory` is `optional`: its loss stops nothing";
        held.findings.doubtful(&master.section.at, message);
    }
    keys.extend(identity(node, held)?);
    if let Some(flag) = node
        .flag("reset_communication", held.findings)?
        .filter(|flag| !flag.value)
    {
        keys.push(Key::new("reset", "none", &flag.at));
    }
    if let Some(flag) = node.flag("boot", held.findings)?.filter(|flag| !flag.value) {
        held.findings.changed(
            &flag.at,
            "a boot configures and starts this node, as it does all",
        );
    }
    let timeout = node.integer("boot_timeout_ms", 0..=u32::MAX.into(), held.findings)?;
    let timeouts = [
        ("boot_timeout_ms", timeout),
        ("master.boot_time", master.boot_time.clone()),
    ];
    let mut longest = None;
    for (name, timeout) in timeouts {
        match timeout {
            Some(timeout) if timeout.value > BOOT_TIMEOUT => longest = longest.or(Some(timeout)),
            Some(_) => held
                .findings
                .leave_out(name, "a boot waits 5 s for each node anyway"),
            None => {}
        }
    }
    keys.extend(longest.map(|it| Key::new("boot_timeout", keys::time(it.value * 1000), &it.at)));

    let has_one_axis = held.device.description().axes().len() == 1;
    let axis = scale::axis(node, has_one_axis, held.findings)?;
    let has_axis = axis.is_some();
    keys.extend(settings::supervision(held, master.id.value));
    keys.extend(axis);
    keys.extend(settings::settings(held, master.id.value, has_axis));
    keys.extend(pdo::keys(held, has_axis && master.sync_period.is_some()));
    keys.push(Key::new("other_pdos", "keep", &node.at));
    unused::list(node, "", held.findings);
    Ok(keys)
}

/// To dcfgen, 0 means that a part is not checked.
fn identity(node: &Section, held: &mut Held) -> Result<Option<Key>, Error> {
    let mut parts = Vec::new();
    for (name, key, sub) in [
        ("revision_number", "revision", 3),
        ("serial_number", "serial_number", 4),
    ] {
        match node.integer(name, 0..=u32::MAX.into(), held.findings)? {
            Some(given) if given.value != 0 && held.device.entry((0x1018, sub)).is_none() => {
                held.findings
                    .dropped(&given.at, "this is left out: the device does not tell it");
            }
            Some(given) if given.value != 0 => {
                parts.push(Key::new(key, format!("{:#X}", given.value), &given.at));
            }
            Some(given) if key == "revision" => parts.push(Key::new(key, "any", &given.at)),
            _ => {}
        }
    }
    Ok((!parts.is_empty()).then(|| Key::with("identity", Value::Map(parts), &node.at)))
}
