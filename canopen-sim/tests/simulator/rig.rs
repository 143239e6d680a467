//! One node and a master made of bytes, which shares no code with the runtime's.

use std::fmt::Write;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use canopen_codegen::model::Address;
use canopen_codegen::{Description, Loader};
use canopen_runtime::Frame;
use canopen_runtime::cia402::State;
use canopen_sim::{DeviceSource, Port, SimAxis, SimNode, Simulator};

pub const REACHED: i64 = 1 << 10;
pub const LIMITED: i64 = 1 << 11;
/// Set-point acknowledge in pp, and homing attained in hm.
pub const BIT_12: i64 = 1 << 12;
/// Following error in pp, and homing error in hm.
pub const BIT_13: i64 = 1 << 13;

pub fn describe(file_name: &str, text: &str) -> Arc<Description> {
    Arc::new(
        Loader::new()
            .load_text(file_name, text)
            .unwrap()
            .description,
    )
}

/// An I/O module with every service of CiA 301.
pub static MODULE: LazyLock<Arc<Description>> =
    LazyLock::new(|| describe("module.yaml", include_str!("module.yaml")));

/// A drive with every mode and no oddity.
pub static DRIVE: LazyLock<Arc<Description>> =
    LazyLock::new(|| describe("drive.yaml", include_str!("drive.yaml")));

pub fn ms(count: u64) -> Duration {
    Duration::from_millis(count)
}

/// A frame in the notation of `cansend`, with any spaces.
pub fn frame(text: &str) -> Frame {
    text.replace(' ', "").parse().unwrap()
}

pub fn frames(texts: &[&str]) -> Vec<Frame> {
    texts.iter().copied().map(frame).collect()
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut text, byte| {
        write!(text, "{byte:02X}").unwrap();
        text
    })
}

pub fn edited(device: impl Into<DeviceSource>, edit: impl FnOnce(&mut Description)) -> Description {
    let mut description = Arc::unwrap_or_clone(device.into().load().unwrap());
    edit(&mut description);
    description
}

pub struct Rig {
    pub sim: Simulator,
    pub node: SimNode,
    pub port: Port,
}

impl Rig {
    /// The device as node 1.
    pub fn new(device: impl Into<DeviceSource>) -> Self {
        Self::at(device, 1)
    }

    pub fn at(device: impl Into<DeviceSource>, id: u8) -> Self {
        let sim = Simulator::new();
        let node = sim.add(device, id).unwrap();
        let port = sim.port();
        Self { sim, node, port }
    }

    pub fn module() -> Self {
        Self::new(&*MODULE)
    }

    /// The plain drive, enabled in `mode`.
    pub fn drive(mode: i64) -> Self {
        Self::new(&*DRIVE).enabled(mode)
    }

    pub fn enabled(self, mode: i64) -> Self {
        self.write(0x6060, 0, mode);
        self.control(&[6, 7, 15]);
        assert_eq!(self.axis().state(), State::OperationEnabled);
        self
    }

    pub fn axis(&self) -> SimAxis {
        self.node.axis(0).unwrap()
    }

    pub fn wait(&self, count: u64) {
        self.sim.advance(ms(count));
    }

    /// Sends a frame, and returns what has come by 1 ms later.
    pub fn send(&self, text: &str) -> Vec<Frame> {
        self.port.send(frame(text));
        self.port.collect(ms(1))
    }

    /// Plays lines of the form `SENT -> RECEIVED, RECEIVED`; without an arrow nothing may come.
    #[track_caller]
    pub fn play(&self, script: &str) {
        for line in script.lines().map(str::trim).filter(|l| !l.is_empty()) {
            let (sent, expected) = line.split_once("->").unwrap_or((line, ""));
            let expected = expected.split(',').filter(|text| !text.is_empty());
            let expected: Vec<_> = expected.map(frame).collect();
            assert_eq!(self.send(sent), expected, "after {sent}");
        }
    }

    /// What has come by `count` ms from now, without SDO traffic.
    pub fn hear(&self, count: u64) -> Vec<Frame> {
        let mut heard = self.port.collect(ms(count));
        heard.retain(|frame| !matches!(frame.id().raw(), 0x580..0x680));
        heard
    }

    /// One expedited transfer on a port of its own: the reply's data, or its abort code.
    fn transfer(&self, command: u8, index: u16, sub: u8, data: &[u8]) -> Result<[u8; 4], u32> {
        let (port, id) = (self.sim.port(), u16::from(self.node.id()));
        let [low, high] = index.to_le_bytes();
        let mut request = [command, low, high, sub, 0, 0, 0, 0];
        request[4..][..data.len()].copy_from_slice(data);
        port.send(Frame::standard(0x600 + id, &request).unwrap());
        let reply = port.collect(ms(1));
        let reply = reply.iter().find(|f| f.id().raw() == u32::from(0x580 + id));
        let reply = reply.unwrap().data();
        assert_eq!(reply[1..4], request[1..4]);
        let data = reply[4..].try_into().unwrap();
        match reply[0] {
            0x80 => Err(u32::from_le_bytes(data)),
            _ => Ok(data),
        }
    }

    fn size(&self, index: u16, sub: u8) -> usize {
        let description = self.node.description();
        let entry = description.entry(Address::new(index, sub));
        entry.and_then(|e| e.data_type.size()).unwrap_or(4).min(4)
    }

    pub fn try_write(&self, index: u16, sub: u8, value: i64) -> Result<(), u32> {
        let size = self.size(index, sub);
        let command = 0x23 | (4 - size as u8) << 2;
        let reply = self.transfer(command, index, sub, &value.to_le_bytes()[..size]);
        reply.map(drop)
    }

    #[track_caller]
    pub fn write(&self, index: u16, sub: u8, value: i64) {
        if let Err(code) = self.try_write(index, sub, value) {
            panic!("{index:04X}h:{sub} refused {value} with {code:08X}h");
        }
    }

    /// Reads by SDO. Four bytes are taken as signed, fewer as unsigned.
    pub fn try_read(&self, index: u16, sub: u8) -> Result<i64, u32> {
        let data = self.transfer(0x40, index, sub, &[])?;
        Ok(i32::from_le_bytes(data).into())
    }

    #[track_caller]
    pub fn read(&self, index: u16, sub: u8) -> i64 {
        self.try_read(index, sub).unwrap()
    }

    /// Writes each controlword, and gives the drive time to react.
    #[track_caller]
    pub fn control(&self, words: &[i64]) {
        for &word in words {
            self.write(0x6040, 0, word);
            self.wait(1);
        }
    }

    /// The bits of the statusword that are in `mask`.
    pub fn status(&self, mask: i64) -> i64 {
        self.read(0x6041, 0) & mask
    }

    /// A whole set-point handshake, with `bits` added to the controlword.
    pub fn set_point(&self, target: i64, bits: i64) {
        self.write(0x607A, 0, target);
        self.control(&[0x1F | bits, 0x0F | bits]);
    }

    /// The milliseconds until `condition` holds.
    #[track_caller]
    pub fn until(&self, condition: impl Fn(&Self) -> bool) -> u128 {
        let start = self.sim.now();
        while !condition(self) {
            assert!(self.sim.now() - start < ms(60_000), "it never happened");
            self.wait(1);
        }
        (self.sim.now() - start).as_millis()
    }

    #[track_caller]
    pub fn until_reached(&self) -> u128 {
        self.until(|rig| rig.status(REACHED) != 0)
    }

    #[track_caller]
    pub fn until_still(&self) -> u128 {
        let axis = self.axis();
        self.until(|_| axis.velocity() == 0.0)
    }

    /// Has 1016h watch a host at `sub`, which sends one heartbeat and then none for two seconds.
    pub fn lose_host(&self, sub: u8) {
        self.write(0x1016, sub, 0x7F_0064);
        self.send("77F#05");
        self.wait(2000);
    }

    /// Starts a homing, and returns bits 12 and 13 once it has ended.
    #[track_caller]
    pub fn home(&self, method: i64) -> i64 {
        self.write(0x6098, 0, method);
        self.control(&[0x0F, 0x1F]);
        self.wait(2);
        self.until_reached();
        self.status(BIT_12 | BIT_13)
    }
}

#[track_caller]
pub fn assert_near(value: impl TryInto<i64>, expected: i64, tolerance: i64) {
    let value = value.try_into().ok().unwrap();
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not {expected} ± {tolerance}"
    );
}
