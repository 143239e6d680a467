//! Simulated CANopen nodes and CiA 402 drives, built from their descriptions.
//!
//! A node refuses what its description says the real one refuses, and a drive has the oddities
//! that its YAML states. Time is virtual unless you ask for real time, so a test is quick and
//! runs the same way every time.
//!
//! ```
//! use std::time::Duration;
//!
//! use canopen_sim::Simulator;
//!
//! let eds = "[2000]\nParameterName=Speed\nDataType=0x0006\nAccessType=rw\nDefaultValue=400\n";
//! let pump = canopen_codegen::Loader::new().load_text("pump.eds", eds)?.description;
//!
//! let sim = Simulator::new();
//! let node = sim.add(pump, 5)?;
//! let port = sim.port();
//!
//! port.send("605#2B002000F4010000".parse()?);
//! let reply = port.receive(Duration::from_millis(10));
//! assert_eq!(reply, Some("585#6000200000000000".parse()?));
//! assert_eq!(node.get((0x2000, 0))?, 500);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | run a program on hardware or on the simulator, by the bus's name | [`open`] |
//! | simulate a whole machine from its file (feature `machine`) | `Simulator::load_machine`, `Simulator::from_machine` |
//! | give the code under test a network | [`Simulator::network`] |
//! | send and receive raw frames | [`Port`] |
//! | look into a node, reboot it or silence it | [`SimNode`] |
//! | see where an axis really is, wire its switches, block it or fault it | [`SimAxis`] |
//! | set and read the pins of an I/O module, or turn an encoder | [`SimIo`], [`SimEncoder`] |
//! | give a drive the bad habits of a real one | [`Habit`] |
//! | make the bus true to a bit rate | [`Wire`] |
//! | drop, delay, duplicate or reorder frames | [`Disturbance`] |
//! | serve other programs | [`Simulator::listen`], [`Simulator::bridge`] |

mod alarm;
mod bus;
mod clock;
mod device;
mod dictionary;
mod drive;
mod encoder;
mod error;
mod habit;
mod io;
mod node;
mod random;
mod serve;
mod simulator;

pub use bus::{Disturbance, Injection, LoggedFrame, Wire};
pub use device::DeviceSource;
pub use error::Error;
pub use habit::Habit;
pub use serve::{Bridge, Server};
pub use simulator::{
    Port, SimAxis, SimEncoder, SimIo, SimNode, Simulator, open, open_real_time, open_transport,
};
