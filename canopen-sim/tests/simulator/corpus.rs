//! Vendors' own files as nodes and drives.

use std::path::PathBuf;
use std::sync::Arc;

use canopen_codegen::Description;
use canopen_codegen::model::{Address, Mode};

use crate::noise::batter;
use crate::rig::{REACHED, Rig};

fn corpus() -> Vec<Arc<Description>> {
    let shared = std::env::var_os("CANOPEN_SHARED").expect("CANOPEN_SHARED is not set");
    let folder = std::fs::read_dir(PathBuf::from(shared).join("corpus/files")).unwrap();
    let mut paths: Vec<_> = folder.map(|file| file.unwrap().path()).collect();
    paths.sort();
    let loaded = paths.iter().map(|path| Description::load(path).unwrap());
    loaded.map(Arc::new).collect()
}

fn serve_every_entry(description: &Arc<Description>) {
    let rig = Rig::new(description);
    for entry in description.entries() {
        let Address { index, sub } = entry.address;
        let place = format!("{} {}", description.name, entry.address);
        let bytes = rig.node.get_bytes((index, sub)).unwrap();
        assert!(
            entry
                .data_type
                .size()
                .is_none_or(|size| size == bytes.len()),
            "{place}"
        );
        let expected = match bytes.len() {
            _ if !entry.access.is_readable() => Err(0x0601_0001),
            _ if index == 0x1003 && sub > 0 => Err(0x0800_0024),
            1..=4 => Ok(bytes
                .iter()
                .rfold(0, |n, &byte| n << 8 | i32::from(byte))
                .into()),
            size => Ok(size as i64),
        };
        assert_eq!(rig.try_read(index, sub), expected, "{place}");
    }
}

/// Moves with nothing set but the mode and the target. Returns what went wrong.
fn move_axis(description: &Arc<Description>, number: usize, offset: u16) -> Option<String> {
    let rig = Rig::new(description);
    let words = [6, 7, 15, 31, 15].map(|word| (0x6040, word));
    for (index, value) in [(0x6060, 1), (0x607A, 100)].into_iter().chain(words) {
        let absent = !description.objects.contains_key(&(index + offset));
        if let Err(code) = rig.try_write(index + offset, 0, value)
            && !absent
        {
            return Some(format!("{index:X}h refused with {code:08X}h"));
        }
    }
    rig.wait(120_000);
    let position = rig.node.axis(number).unwrap().position();
    let status = rig.read(0x6041 + offset, 0);
    (position != 100 || status & REACHED == 0).then(|| format!("at {position}, {status:04X}h"))
}

#[test]
#[ignore = "needs the corpus in $CANOPEN_SHARED"]
fn every_vendor_file_gives_a_node_and_every_drive_moves() {
    let (corpus, mut moved, mut failures) = (corpus(), 0, Vec::new());
    assert!(corpus.len() >= 124);
    for description in &corpus {
        serve_every_entry(description);
        batter(description, 1, 600);
        for (number, axis) in description.axes().iter().enumerate() {
            // One vendor makes 607Ah a record, with a target for each of two motors.
            let target = description.objects.get(&(0x607A + axis.offset));
            let standard = target.is_some_and(|object| object.entries.len() == 1);
            if standard && axis.modes.contains(&Mode::ProfilePosition) {
                match move_axis(description, number, axis.offset) {
                    Some(why) => {
                        failures.push(format!("{} axis {number}: {why}", description.name))
                    }
                    None => moved += 1,
                }
            }
        }
    }
    println!("{} files served, {moved} axes moved", corpus.len());
    assert_eq!(failures, [""; 0]);
    assert!(moved > 0);
}
