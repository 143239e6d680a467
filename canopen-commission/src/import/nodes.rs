//! The nodes of a bus.yml, in either of its two forms.

use std::path::Path;

use canopen_codegen::Error;
use canopen_codegen::names::module_name;

use super::device::{self, Device};
use super::findings::{Findings, refusal};
use super::held::Held;
use super::keys::Key;
use super::master::Master;
use super::section::Section;
use super::writes::{FIRST_SPARE_ID, Writer, Writes};

/// One id is the host's.
const MAX_NODES: usize = 126;

pub struct Node {
    /// Its name in the machine file.
    pub name: String,
    pub id: u8,
    /// Its place among the devices.
    pub device: usize,
    pub section: Section,
    /// All but `id` and `device`.
    pub keys: Vec<Key>,
}

/// The nodes with their names. dcfgen has them at the top, and ros2_canopen under `nodes`.
fn sections(top: &Section, findings: &mut Findings) -> Result<Vec<(String, Section)>, Error> {
    let is_nested = top.has("nodes");
    let nested = top.section("nodes", findings)?;
    let defaults = top.section("defaults", findings)?;
    let mut sections = Vec::new();
    for member in if is_nested { &nested } else { top }.rest() {
        // Such a key holds anchors.
        if member.name.starts_with('.') {
            continue;
        }
        if member
            .value
            .scalar()
            .is_some_and(|(text, _)| !text.is_empty())
        {
            findings.dropped(&member.key, "this is left out: it is no node");
            continue;
        }
        let mut section = Section::new(&member.value, &member.key, findings)?;
        section.overrule(&defaults, findings);
        sections.push((member.name.clone(), section));
    }
    for member in top
        .rest()
        .filter(|member| is_nested && !member.name.starts_with('.'))
    {
        findings.dropped(
            &member.key,
            "this is left out: ros2_canopen reads no node beside `nodes`",
        );
    }
    Ok(sections)
}

pub fn read(
    bus_file: &Path,
    top: &Section,
    master: &Master,
    devices: &mut Vec<Device>,
    findings: &mut Findings,
) -> Result<Vec<Node>, Error> {
    let (mut nodes, mut next_spare_id) = (Vec::<Node>::new(), FIRST_SPARE_ID);
    for (name, section) in sections(top, findings)? {
        let Some(device) = device_of(bus_file, &section, master, devices)? else {
            findings.dropped(&section.at, "this is left out: it has no `dcf`");
            continue;
        };
        let given = section.integer("node_id", 0..=255, findings)?;
        let at = given.as_ref().map_or(&section.at, |given| &given.at);
        let id = given.as_ref().map(|given| given.value as u8);
        let id = id.or(devices[device].description().commissioning.node_id);
        let is_free = |id: &u8| (1..=127).contains(id) && nodes.iter().all(|node| node.id != *id);
        let Some(id) = id.filter(is_free).filter(|_| nodes.len() < MAX_NODES) else {
            findings.dropped(
                at,
                format!("`{name}` is left out: it has no node id of its own from 1 to 127"),
            );
            continue;
        };
        let writer = Writer {
            device: &devices[device],
            id,
            next_spare_id: &mut next_spare_id,
            findings,
            writes: Writes::default(),
        };
        let writes = writer.run(&section, master)?;
        let mut held = Held {
            device: &mut devices[device],
            id,
            writes: &writes,
            at: &section.at,
            findings,
        };
        let keys = super::node::keys(&section, master, &mut held)?;
        let taken: Vec<_> = nodes.iter().map(|node| node.name.as_str()).collect();
        let usable = free_name(&name, "node", &taken);
        if usable != name {
            findings.changed(
                &section.at,
                format!("this node is called `{usable}`, which suits Rust"),
            );
        }
        nodes.push(Node {
            name: usable,
            id,
            device,
            section,
            keys,
        });
    }
    if nodes.is_empty() {
        return Err(refusal(
            &top.at,
            "the file has no node with a `dcf` and a `node_id`",
        ));
    }
    Ok(nodes)
}

/// The place of the node's description in `devices`, if it names one.
fn device_of(
    bus_file: &Path,
    node: &Section,
    master: &Master,
    devices: &mut Vec<Device>,
) -> Result<Option<usize>, Error> {
    let Some(dcf) = node.text("dcf")? else {
        return Ok(None);
    };
    let dcf_path = node
        .text("dcf_path")?
        .map_or(master.dcf_path.clone(), |given| given.value);
    let path = device::find(bus_file, &dcf, &dcf_path)?;
    let known = devices.iter().position(|device| device.path == path);
    if known.is_none() {
        devices.push(Device::load(path)?);
    }
    Ok(known.or(Some(devices.len() - 1)))
}

/// A name for Rust that is like `wanted`, and unlike each that is `taken`.
pub fn free_name(wanted: &str, kind: &str, taken: &[&str]) -> String {
    let ascii: String = wanted
        .chars()
        .map(|c| if c.is_ascii() { c } else { '_' })
        .take(50)
        .collect();
    let mut name = module_name(&ascii);
    if name.starts_with('_')
        || name.ends_with('_')
        || ["inputs", "outputs"].contains(&name.as_str())
    {
        name = module_name(&format!("{kind} {ascii}"));
    }
    let is_free = |name: &String| {
        taken
            .iter()
            .all(|other| other.replace('_', "") != name.replace('_', ""))
    };
    let numbered = (2..).map(|number| format!("{name}_{number}"));
    std::iter::once(name.clone())
        .chain(numbered)
        .find(is_free)
        .unwrap_or_default()
}
