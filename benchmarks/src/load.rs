//! 127 nodes at the frame rate of a full bus, and the same network at rest.

use std::time::Duration;

use canopen_devices::tmcm_1240;
use canopen_runtime::{Network, Tpdo, Transmission};

use crate::figures::Outcome;
use crate::usage;

/// A frame of 8 bytes takes at least 111 bits, so 1 Mbit/s carries 127 of them in 14.1 ms.
const PERIOD: Duration = Duration::from_millis(14);
const CYCLES: u32 = 4000;
const REST: Duration = Duration::from_secs(10);

#[derive(Tpdo)]
#[pdo(device = tmcm_1240::Device)]
struct Feedback(
    #[pdo(tmcm_1240::POSITION_ACTUAL_VALUE)] i32,
    #[pdo(tmcm_1240::VELOCITY_ACTUAL_VALUE)] i32,
);

/// `bus` has a TMCM-1240 at every node id.
pub fn measure(bus: &str) -> Outcome {
    let network = Network::open(bus)?;
    let mut subscriptions = Vec::new();
    for id in 1..=127 {
        let node = network.connect::<tmcm_1240::Device>(id)?;
        subscriptions.push(node.subscribe::<Feedback>(3, Transmission::EverySync)?);
        node.start()?;
    }

    network.sleep(Duration::from_secs(1));
    let before = usage::processor_time()?;
    network.sleep(REST);
    let resting = usage::processor_time()? - before;
    println!("idle_cpu {}", resting.div_duration_f64(REST));

    let (start, before) = (network.now(), usage::processor_time()?);
    let mut received = 0_u32;
    // A hundred more cycles without a SYNC take in what is still on its way.
    for cycle in 1..=CYCLES + 100 {
        if cycle <= CYCLES {
            network.send_sync()?;
        }
        network.sleep_until(start + PERIOD * cycle);
        for subscription in &subscriptions {
            while subscription.try_next()?.is_some() {
                received += 1;
            }
        }
        if cycle == CYCLES / 10 {
            println!("early_kb {}", usage::resident_kb()?);
        } else if cycle == CYCLES {
            let (busy, time) = (usage::processor_time()? - before, network.now() - start);
            println!("late_kb {}", usage::resident_kb()?);
            println!("cpu {}", busy.div_duration_f64(time));
            println!("rate {}", f64::from(received) / time.as_secs_f64());
        }
    }
    println!("sent {}\nreceived {received}", CYCLES * 127);
    Ok(())
}
