//! From the bus.yml of ros2_canopen or of Lely's dcfgen to a machine file.
//!
//! ```text
//! bus.yml --> dcfgen's writes --> what each node holds --> keys --> mended --> text
//! ```

mod bus;
mod device;
mod findings;
mod held;
mod keys;
mod listeners;
mod master;
mod mend;
mod node;
mod nodes;
mod pdo;
mod scale;
mod section;
mod settings;
mod unused;
mod writes;

use std::path::{Path, PathBuf};

use canopen_codegen::machine::MachineFile;
use canopen_codegen::yaml::ForeignYaml as Yaml;
use canopen_codegen::{Diagnostic, Error};

use self::device::{Device, OVERLAY_MARK};
use self::findings::Findings;
use self::keys::{Key, Value};
use self::master::Master;
use self::nodes::{Node, free_name};
use self::section::Section;
use crate::overlay_text::plain;

/// A machine file that was made from the bus.yml of ros2_canopen or of Lely's dcfgen.
///
/// It checks, and a boot leaves in each node what dcfgen's writes would, except as the warnings
/// say. Nothing is written to disk.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The machine file.
    pub text: String,
    /// The corrections of descriptions that it needs, each with the path to save it at.
    pub overlays: Vec<(PathBuf, String)>,
    /// Where it departs from the original, or the original is doubtful.
    pub warnings: Vec<Diagnostic>,
    /// The keys that change nothing in a node and were left out: a line for each reason.
    pub left_out: Vec<String>,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
}

impl Import {
    /// Imports `bus_file`, for a machine file that will be saved as `output`.
    ///
    /// # Errors
    /// If the file or a description cannot be read, or the folder of `output` does not exist.
    pub fn load(bus_file: &Path, output: &Path) -> Result<Self, Error> {
        import(&Yaml::read(bus_file, None)?, bus_file, output)
    }

    /// As [`load`](Self::load), with `text` in place of the file's content.
    ///
    /// # Errors
    /// As [`load`](Self::load).
    pub fn load_text(bus_file: &Path, text: &[u8], output: &Path) -> Result<Self, Error> {
        import(&Yaml::read(bus_file, Some(text))?, bus_file, output)
    }

    /// Whether `text` is an overlay that an import wrote, and so one that the next may replace.
    #[doc(hidden)]
    pub fn is_overlay(text: &[u8]) -> bool {
        text.starts_with(OVERLAY_MARK.as_bytes())
    }
}

fn import(root: &Yaml, bus_file: &Path, output: &Path) -> Result<Import, Error> {
    let (mut findings, mut devices) = (Findings::default(), Vec::new());
    let top = Section::new(root, root, &mut findings)?;
    let master = Master::read(&top, &mut findings)?;
    let nodes = nodes::read(bus_file, &top, &master, &mut devices, &mut findings)?;
    let ids: Vec<_> = nodes.iter().map(|node| node.id).collect();
    let bus = bus::keys(&master, &mut devices, &ids, &mut findings);

    let stem = |path: &Path| {
        path.file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    };
    let name = free_name(&stem(output), "machine", &[]);
    let (mut file, mut overlays) = (MachineFile::new(output), Vec::new());
    let (mut kinds, mut paths) = (Vec::<String>::new(), Vec::new());
    for device in &devices {
        let kind = free_name(
            &stem(&device.path),
            "device",
            &Vec::from_iter(kinds.iter().map(String::as_str)),
        );
        paths.push(match device.overlay(output)? {
            Some(text) => {
                let file_name = format!("{name}.{kind}.yaml");
                let path = output.with_file_name(&file_name);
                // The check finds it under its name, before it is on disk.
                file = file.bundled([(&*file_name, &*path.to_string_lossy(), &*text, None)]);
                overlays.push((path, text));
                file_name
            }
            None => device.seen_from(output)?,
        });
        kinds.push(kind);
    }

    let whole = |node: &Node| {
        let at = &node.section.at;
        let first = [
            Key::new("id", node.id, at),
            Key::new("device", &paths[node.device], at),
        ];
        Key::with(
            &node.name,
            Value::Map([&first, &node.keys[..]].concat()),
            at,
        )
    };
    let mut keys = vec![
        Key::new("version", 1, root),
        Key::new("machine", name, root),
        Key::with("bus", Value::Map(bus), root),
        Key::with("nodes", Value::Map(nodes.iter().map(whole).collect()), root),
    ];
    mend::mend(&mut keys, &file, &mut findings)?;
    share(&mut keys, &nodes, &devices, &kinds);

    findings.warnings.sort_by_key(Diagnostic::line);
    let text = heading(bus_file, &findings) + &mend::text(&keys, true);
    file.load_text(&text)?;
    let files = devices.into_iter().flat_map(|device| device.loaded.files);
    Ok(Import {
        text,
        overlays,
        left_out: findings.left_out(),
        warnings: findings.warnings,
        files: files.chain([bus_file.to_owned()]).collect(),
    })
}

/// Moves to `defaults` what the nodes of one device have in common. `keys` end with `nodes`.
fn share(keys: &mut Vec<Key>, nodes: &[Node], devices: &[Device], kinds: &[String]) {
    let Some(mut listed) = keys.pop() else { return };
    let (origin, mut defaults) = (listed.origin.clone(), Vec::new());
    for (place, (device, kind)) in devices.iter().zip(kinds).enumerate() {
        let mut alike = Vec::new();
        for (key, node) in listed.members_mut().into_iter().flatten().zip(nodes) {
            if let Some(keys) = key.members_mut().filter(|_| node.device == place) {
                pdo::drop_usual_ids(keys, node.id, |address| device.initial(address, node.id));
                alike.push(keys);
            }
        }
        if alike.len() > 1 {
            defaults.push(Key::with(
                kind,
                Value::Map(keys::take_common(&mut alike)),
                &origin,
            ));
            alike
                .iter_mut()
                .for_each(|keys| keys.insert(0, Key::new("like", kind, &origin)));
        }
    }
    keys.extend(
        (!defaults.is_empty()).then(|| Key::with("defaults", Value::Map(defaults), &origin)),
    );
    keys.push(listed);
}

/// The comment that keeps the findings with the file.
fn heading(bus_file: &Path, findings: &Findings) -> String {
    let name = bus_file.file_name().unwrap_or_default().to_string_lossy();
    let warning = |found: &Diagnostic| {
        format!(
            "Its line {}: {}",
            found.line().unwrap_or(1),
            found.message()
        )
    };
    let left_out = findings
        .left_out()
        .into_iter()
        .map(|line| format!("Left out {line}"));
    let lines = [format!("Imported from {name}.")].into_iter();
    let lines = lines
        .chain(findings.warnings.iter().map(warning))
        .chain(left_out);
    lines.map(|line| format!("# {}\n", plain(&line))).collect()
}
