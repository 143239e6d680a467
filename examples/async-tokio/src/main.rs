//! Watches several TMCM-1240 drives, each from a tokio task. Nothing moves.
//!
//! ```text
//! cargo run -p async-tokio                two simulated drives
//! cargo run -p async-tokio -- can0 3 4    the drives with node ids 3 and 4 on can0
//! ```

use std::error::Error;
use std::process::ExitCode;
use std::time::Duration;

use canopen_devices::tmcm_1240;
use canopen_runtime::asynch::{Events, Network};
use canopen_runtime::cia402::Statusword;
use canopen_runtime::{Tpdo, Transmission};

const TIMEOUT: Duration = Duration::from_secs(3);

#[derive(Tpdo)]
#[pdo(device = tmcm_1240::Device)]
struct Feedback {
    #[pdo(tmcm_1240::STATUSWORD)]
    status: Statusword,
    #[pdo(tmcm_1240::POSITION_ACTUAL_VALUE)]
    position: i32,
}

async fn watch(network: Network, id: u8) -> Result<(), canopen_runtime::Error> {
    let node = network.connect::<tmcm_1240::Device>(id).await?;
    let feedback = node
        .subscribe::<Feedback>(2, Transmission::EverySync)
        .await?;
    node.start()?;
    for _ in 0..3 {
        let sample = feedback.next(TIMEOUT).await?;
        let Feedback { status, position } = sample.value;
        println!(
            "node {id}, sample {}: {} at {position}",
            sample.sequence,
            status.state()
        );
    }
    Ok(())
}

async fn report(mut events: Events) {
    while let Ok(Some(event)) = events.next(Duration::MAX).await {
        eprintln!("{}", event.value);
    }
}

async fn run() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let (bus, ids) = match arguments.as_slice() {
        [] => ("sim:tmcm-1240@1,tmcm-1240@2", vec![1, 2]),
        [_] => {
            return Err("usage: async-tokio [BUS NODE...], such as `async-tokio can0 3 4`".into());
        }
        [bus, ids @ ..] => {
            let parse = |id: &String| id.parse().map_err(|_| format!("`{id}` is not a node id"));
            (
                bus.as_str(),
                ids.iter().map(parse).collect::<Result<_, _>>()?,
            )
        }
    };
    // For a real bus alone, `Network::open(bus)` needs no simulator.
    let network = Network::from(canopen_sim::open_real_time(bus)?).with_timeout(TIMEOUT);
    network.start_sync(Duration::from_millis(20))?;
    tokio::spawn(report(network.events()));

    let spawn = |id| tokio::spawn(watch(network.clone(), id));
    let tasks: Vec<_> = ids.into_iter().map(spawn).collect();
    for task in tasks {
        task.await??;
    }
    Ok(())
}

#[tokio::main]
async fn main() -> ExitCode {
    match run().await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
