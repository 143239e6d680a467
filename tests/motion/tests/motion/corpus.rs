//! Real vendors' drives, known from their files alone.

use std::path::Path;

use canopen_codegen::Description;
use canopen_commission::device_info;
use canopen_runtime::cia402::Mode;
use canopen_runtime::motion::*;
use canopen_sim::Simulator;

use crate::rig::*;

/// Moves one axis for about a second, at rates that the drive's limits allow, and gives the counts
/// by which it missed.
fn moves(rig: &Rig, number: u8) -> Result<i64, MotionError> {
    let offset = rig.node.info().axes[usize::from(number)].offset;
    let rate = |limit: u16, wanted: i64| match rig.device.get((limit + offset, 0)) {
        Ok(limit) if limit > 0 => wanted.min(limit),
        _ => wanted,
    };
    let ramp = drive_acceleration(rate(0x60C5, rate(0x60C6, 5000)));
    let velocity = rate(0x607F, 1000);
    let mut axis = rig.node.axis_at(number)?;
    axis.enable()?;
    let from = rig.device.axes()[usize::from(number)].position();
    axis.move_by(
        counts(velocity),
        Profile::new(drive_velocity(velocity)).with_ramp(ramp),
    )?
    .wait()?;
    axis.disable()?;
    Ok(rig.device.axes()[usize::from(number)].position() - from - velocity)
}

#[test]
#[ignore = "needs the corpus of vendor files in $CANOPEN_SHARED"]
fn every_corpus_drive_with_the_standard_objects_moves() {
    let corpus = Path::new(&std::env::var("CANOPEN_SHARED").unwrap()).join("corpus/files");
    let (mut moved, mut wrong) = (0, Vec::new());
    for file in corpus.read_dir().unwrap() {
        let path = file.unwrap().path();
        let mut description = Description::load(&path).unwrap();
        let needed = [0x6040, 0x6041, 0x6060, 0x6064, 0x607A, 0x6081];
        if !needed
            .iter()
            .all(|index| description.objects.contains_key(index))
        {
            continue;
        }
        // Its 1000h says that it is an I/O module, which a user corrects with one line of YAML.
        if path
            .to_string_lossy()
            .ends_with("roboteq_motor_controllers_v80beta.eds")
        {
            assert_eq!(description.profile.replace(402), Some(401));
        }
        let (name, info) = (
            path.file_name().unwrap().display(),
            device_info(&description),
        );
        if info.axes.is_empty() {
            wrong.push(format!("{name}: no axis"));
            continue;
        }
        let rig = Rig::of(Simulator::new(), description.into(), info);
        for (number, _) in (0..)
            .zip(info.axes)
            .filter(|(_, axis)| axis.modes.contains(&Mode::ProfilePosition))
        {
            match moves(&rig, number) {
                Ok(0) => moved += 1,
                other => wrong.push(format!("{name}, axis {number}: {other:?}")),
            }
        }
    }
    println!("{moved} axes moved");
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert_eq!(moved, 62);
}
