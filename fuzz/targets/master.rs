//! The master's services and an axis, on a bus where the input spoils and adds to a drive's frames.

#![no_main]

use std::collections::VecDeque;
use std::sync::LazyLock;
use std::time::Duration;

use canopen_runtime::motion::{AxisSettings, Homing, MotionError, Profile, counts, rpm, rpm_per_s};
use canopen_runtime::transport::SteppedBus;
use canopen_runtime::{BusError, DeviceInfo, Frame, Instant, Network, Node, PdoId};
use canopen_sim::{Port, Simulator};

const PATIENCE: Duration = Duration::from_millis(20);

static INFOS: LazyLock<[&DeviceInfo; 4]> =
    LazyLock::new(|| (fuzz::DRIVES.each_ref()).map(|drive| canopen_commission::device_info(drive)));

struct Spoiler {
    port: Port,
    /// How many frames pass first, what is then done, and the bytes to do it with.
    plan: VecDeque<[u8; 11]>,
}

impl SteppedBus for Spoiler {
    fn now(&self) -> Instant {
        self.port.now()
    }

    fn send(&mut self, frame: &Frame) -> Result<(), BusError> {
        SteppedBus::send(&mut self.port, frame)
    }

    fn receive_until(&mut self, deadline: Instant) -> Result<Option<Frame>, BusError> {
        if let Some([_, _, bytes @ ..]) = self.plan.pop_front_if(|step| step[..2] == [0, 0]) {
            return Ok(Some(fuzz::frame(&bytes)));
        }
        let Some(frame) = self.port.receive_until(deadline)? else {
            return Ok(None);
        };
        let Some([_, action, _, mask @ ..]) = self.plan.pop_front_if(|step| step[0] == 0) else {
            self.plan.iter_mut().take(1).for_each(|step| step[0] -= 1);
            return Ok(Some(frame));
        };
        let data: Vec<u8> = frame.data().iter().zip(mask).map(|(a, b)| a ^ b).collect();
        match action {
            1 => Err(BusError::Overrun),
            2..10 => Ok(Frame::new(frame.id(), &mask[..usize::from(action - 2)])),
            _ => Ok(Frame::new(frame.id(), &data)),
        }
    }
}

/// Shows a result, so that its message is exercised too.
fn show<T, E: ToString>(result: Result<T, E>) {
    assert!(
        result
            .err()
            .is_none_or(|error| !error.to_string().is_empty())
    );
}

fn services(network: &Network, node: &Node) {
    show(node.identity());
    for block in [false, true] {
        let node = node.with_block_transfer(block).with_upload_limit(4096);
        show(node.upload((0x1008, 0)));
        show(node.download((0x1008, 0), &[7; 40]));
    }
    show(node.error_history());
    show(node.start_guarding(PATIENCE, 2));
    for pdo in [PdoId::Receive(1), PdoId::Transmit(1)] {
        show(node.pdo_config(pdo));
    }
    show(node.next_emergency(PATIENCE));
    show(node.reset(PATIENCE));
    if let Ok(mut lss) = network.lss() {
        show(lss.select_all());
        show(lss.address());
    }
}

fn motion(network: &Network, node: &Node, choice: u8) -> Result<(), MotionError> {
    let mut axis = node.axis()?;
    let settings = AxisSettings::DEFAULT
        .with_reaction_timeout(PATIENCE)
        .with_transition_timeout(PATIENCE * 5)
        .with_motion_timeout(PATIENCE * 5);
    axis.set_settings(settings.with_mm_per_revolution(10.0))?;
    show(axis.ignore_limit_switches());
    if choice & 1 != 0 {
        show(network.start_sync(PATIENCE));
    }
    show(match choice & 2 {
        0 => axis.use_pdos(),
        _ => axis.map_pdos(),
    });
    show(axis.arm_watchdog(127, PATIENCE * 10));
    axis.reset_fault()?;
    axis.enable()?;
    let profile = Profile::new(rpm(300.0)).with_ramp(rpm_per_s(30_000.0));
    show(axis.home(Homing::here()).and_then(|mut home| home.wait()));
    // The drive's answers set the deadline of a move, so this wait has its own.
    show(axis.move_by(counts(100), profile)?.wait_for(PATIENCE * 3));
    show(axis.run_at(profile).and_then(|mut run| run.cancel()));
    assert!(!axis.position()?.to_string().is_empty());
    axis.disable()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, plan)) = bytes.split_first() else {
        return;
    };
    let (sim, drive) = (Simulator::new(), usize::from(choice & 3));
    sim.add(fuzz::DRIVES[drive].clone(), 1).unwrap();
    sim.advance(PATIENCE);
    let (port, plan) = (sim.port(), plan.as_chunks().0.iter().copied().collect());
    let network = Network::stepped(Spoiler { port, plan }).with_timeout(PATIENCE);
    let node = network.node(1).unwrap().with_info(INFOS[drive]);
    match choice & 4 {
        0 => services(&network, &node),
        _ => show(motion(&network, &node, choice >> 3)),
    }
});
