//! A drive on a simulated bus, with an axis on it.

use std::future::poll_fn;
use std::pin::pin;
use std::sync::{Arc, LazyLock};
use std::task::Poll;
use std::time::Duration;

use canopen_codegen::Description;
use canopen_commission::device_info;
use canopen_runtime::cia402::Mode;
use canopen_runtime::motion::{
    Axis, AxisSettings, Cause, MotionError, Profile, revolutions, rpm, rpm_per_s,
};
use canopen_runtime::{DeviceInfo, Network, Node};
use canopen_sim::{DeviceSource, SimAxis, SimNode, Simulator};

pub const ACS: &str = "zimmer-acs40";
pub const TMCM: &str = "tmcm-1240";
pub const ISV2: &str = "isv2-can";
pub const ESIMOT: &str = "esimot";
/// A drive with every standard mode, known only from its EDS.
pub const PLAIN: &str = "plain";
pub const DRIVES: [&str; 6] = [ACS, "zimmer-acs60", TMCM, ISV2, ESIMOT, PLAIN];

pub const PROFILE: Profile = Profile::new(rpm(300.0)).with_ramp(rpm_per_s(3000.0));

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Carrier {
    Sdo,
    EventPdos,
    SyncPdos,
}

pub const CARRIERS: [Carrier; 3] = [Carrier::Sdo, Carrier::EventPdos, Carrier::SyncPdos];

pub const fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

pub fn described(name: &str) -> (Arc<Description>, &'static DeviceInfo) {
    static ALL: LazyLock<[(Arc<Description>, &'static DeviceInfo); 6]> = LazyLock::new(|| {
        DRIVES.map(|name| {
            let description = match name {
                PLAIN => Arc::new(crate::plain::drive()),
                bundled => DeviceSource::from(bundled).load().unwrap(),
            };
            let info = device_info(&description);
            (description, info)
        })
    });
    ALL[DRIVES.iter().position(|&drive| drive == name).unwrap()].clone()
}

#[derive(Clone)]
pub struct Rig {
    pub sim: Simulator,
    pub network: Network,
    pub node: Node,
    pub device: SimNode,
    pub motor: SimAxis,
}

impl Rig {
    pub fn new(name: &str) -> Self {
        Self::seeded(name, 0)
    }

    pub fn seeded(name: &str, seed: u64) -> Self {
        let (description, info) = described(name);
        Self::of(Simulator::with_seed(seed), description, info)
    }

    /// The simulator follows `description`, and the master `info`.
    pub fn of(sim: Simulator, description: Arc<Description>, info: &'static DeviceInfo) -> Self {
        let network = Network::stepped(sim.port()).with_timeout(ms(100));
        Self::join(sim, network, description, info, 1)
    }

    /// Another drive on the same bus.
    pub fn beside(&self, name: &str, id: u8) -> Self {
        let (description, info) = described(name);
        Self::join(
            self.sim.clone(),
            self.network.clone(),
            description,
            info,
            id,
        )
    }

    fn join(
        sim: Simulator,
        network: Network,
        description: Arc<Description>,
        info: &'static DeviceInfo,
        id: u8,
    ) -> Self {
        let device = sim.add(description, id).unwrap();
        network.sleep(ms(100));
        let node = network.node(id).unwrap().with_info(info);
        let motor = device.axis(0).unwrap();
        Self {
            sim,
            network,
            node,
            device,
            motor,
        }
    }

    /// An axis for which nothing was written. A linear one has a lead of 10 mm.
    pub fn axis_as_found(&self) -> Axis {
        let mut axis = self.node.axis().unwrap();
        axis.set_settings(AxisSettings::DEFAULT.with_mm_per_revolution(10.0))
            .unwrap();
        axis
    }

    /// An axis that is ready to be enabled.
    pub fn axis(&self, carrier: Carrier) -> Axis {
        let mut axis = self.axis_as_found();
        if self.node.info().axes[0].limit_switches_off.is_some() {
            axis.ignore_limit_switches().unwrap();
        }
        if carrier == Carrier::SyncPdos && self.network.sync_period().is_none() {
            self.network.start_sync(ms(10)).unwrap();
        }
        if carrier != Carrier::Sdo {
            axis.map_pdos().unwrap();
        }
        axis
    }

    pub fn enabled(&self, carrier: Carrier) -> Axis {
        let mut axis = self.axis(carrier);
        axis.enable().unwrap();
        axis
    }

    /// Runs `action` on the motor in the middle of whatever comes next.
    pub fn after(&self, delay: Duration, action: impl FnOnce(&SimAxis) + Send + 'static) {
        let motor = self.motor.clone();
        self.sim.after(delay, move || action(&motor));
    }

    /// Asserts that neither `action` nor the second after it moves the motor.
    #[track_caller]
    pub fn stays<T>(&self, action: impl FnOnce() -> T) -> T {
        let before = self.motor.distance_travelled();
        let result = action();
        self.network.sleep(ms(1000));
        let moved = self.motor.distance_travelled() - before;
        // A motor that was halted between two counts settles on one.
        assert!(moved <= 1.0, "the motor moved by {moved} counts");
        result
    }

    #[track_caller]
    pub fn assert_rests_at(&self, counts: i64) {
        assert_eq!(
            (self.motor.reported_position(), self.motor.velocity()),
            (counts, 0.0)
        );
        self.stays(|| ());
    }

    /// The frames that the master has sent since the last call, SYNC apart.
    pub fn sent(&self) -> Vec<canopen_runtime::Frame> {
        let log = self
            .sim
            .take_log()
            .into_iter()
            .filter(|logged| logged.node.is_none());
        log.map(|logged| logged.frame)
            .filter(|frame| frame.id().raw() != 0x80)
            .collect()
    }

    /// The index and data of each expedited SDO write since the last call.
    pub fn written(&self) -> Vec<(u16, u32)> {
        let requests = self
            .sent()
            .into_iter()
            .filter(|frame| frame.id().raw() & 0x780 == 0x600);
        let writes = requests.filter_map(|frame| match *frame.data() {
            [0x20..=0x2F, a, b, _, c, d, e, f] => {
                Some((u16::from_le_bytes([a, b]), u32::from_le_bytes([c, d, e, f])))
            }
            _ => None,
        });
        writes.collect()
    }
}

/// The counts in one revolution.
pub fn turn(axis: &mut Axis) -> i64 {
    axis.scale().unwrap().position(revolutions(1.0)).unwrap()
}

#[track_caller]
pub fn cause<T>(result: Result<T, MotionError>) -> Cause {
    result.err().unwrap().cause
}

/// Runs `test` on every drive that has `mode`, over every carrier, and returns the drives' names.
pub fn on_each(mode: Mode, test: impl Fn(&Rig, Carrier)) -> Vec<&'static str> {
    let has_mode = |name: &&str| described(name).1.axes[0].modes.contains(&mode);
    let names: Vec<_> = DRIVES.into_iter().filter(has_mode).collect();
    for name in &names {
        for carrier in CARRIERS {
            println!("{name} over {carrier:?}");
            test(&Rig::new(name), carrier);
        }
    }
    assert!(!names.is_empty());
    names
}

pub fn on_all(test: impl Fn(&Rig, Carrier)) {
    assert_eq!(on_each(Mode::ProfilePosition, test), DRIVES);
}

/// Polls `future` at most `polls` times, drops it, and tells whether it came to its end.
pub async fn completes(future: impl Future, mut polls: u32) -> bool {
    let mut future = pin!(future);
    poll_fn(|context| match future.as_mut().poll(context) {
        Poll::Pending if polls > 1 => {
            polls -= 1;
            Poll::Pending
        }
        outcome => Poll::Ready(outcome.is_ready()),
    })
    .await
}
