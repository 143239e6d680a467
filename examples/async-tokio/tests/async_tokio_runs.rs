//! Runs the example as a user does, and tokio's tasks in virtual time as a user's tests do.

#![cfg(test)]

use std::process::{Command, Output};

use canopen_devices::tmcm_1240;
use canopen_runtime::asynch::Network;
use canopen_sim::Simulator;

fn run(arguments: &[&str]) -> Output {
    let mut program = Command::new(env!("CARGO_BIN_EXE_async-tokio"));
    program.args(arguments).output().unwrap()
}

#[track_caller]
fn assert_samples(output: &Output, nodes: &[(u8, i32)]) {
    let printed = String::from_utf8_lossy(&output.stdout);
    let mut lines: Vec<_> = printed.lines().collect();
    lines.sort_unstable();
    let samples = |&(id, at)| {
        (1..=3).map(move |number| format!("node {id}, sample {number}: Switch On Disabled at {at}"))
    };
    assert_eq!(
        lines,
        nodes.iter().flat_map(samples).collect::<Vec<_>>(),
        "{output:?}"
    );
}

#[test]
fn with_no_set_up() {
    let output = run(&[]);
    assert_samples(&output, &[(1, 0), (2, 0)]);
    assert!(output.status.success(), "{output:?}");
}

#[test]
fn on_a_bus_where_one_node_is_missing() {
    let sim = Simulator::new();
    sim.add("tmcm-1240", 3)
        .unwrap()
        .set(tmcm_1240::POSITION_ACTUAL_VALUE, -70)
        .unwrap();
    let server = sim.listen("127.0.0.1:0").unwrap();
    let output = run(&[&server.bus_name(), "3", "4"]);
    assert_samples(&output, &[(3, -70)]);
    assert_eq!(output.status.code(), Some(1));
    assert!(
        String::from_utf8_lossy(&output.stderr).contains("error: node 4 did not answer"),
        "{output:?}"
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn tasks_share_a_node_in_virtual_time() {
    let network = Network::from(canopen_sim::open("sim:tmcm-1240@1").unwrap());
    let node = network.connect::<tmcm_1240::Device>(1).await.unwrap();
    let entries = [tmcm_1240::PROFILE_VELOCITY, tmcm_1240::PROFILE_ACCELERATION];
    let tasks = entries.map(|entry| {
        let node = node.clone();
        tokio::spawn(async move {
            for value in 1..=200 {
                node.write(entry, value).await.unwrap();
                assert_eq!(node.read(entry).await, Ok(value));
            }
        })
    });
    for task in tasks {
        task.await.unwrap();
    }
}
