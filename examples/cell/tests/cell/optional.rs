//! The cell with its I/O module as an optional node.

use canopen_runtime::machine::plan::{NodePlan, Plan};
use canopen_runtime::machine::{Blocking, Handles, Layout, Machine, Reader, Tasks, Writer};
use canopen_runtime::{Error, NmtCommand, PdoId, host::Host};
use cell::cell::Layout as Cell;

use crate::{ms, twin};

struct OptionalIo;

impl Layout for OptionalIo {
    type Inputs = <Cell as Layout>::Inputs;
    type Outputs = <Cell as Layout>::Outputs;
    type InService = <Cell as Layout>::InService;
    type Axes<K: Handles> = ();
    type Nodes<K: Handles> = ();

    const PLAN: &'static Plan = &{
        const ALL: &[NodePlan] = Cell::PLAN.nodes;
        const IO: NodePlan = NodePlan {
            optional: true,
            ..ALL[3]
        };
        const NODES: &[NodePlan] = &[ALL[0], ALL[1], ALL[2], IO, ALL[4]];
        Plan {
            nodes: NODES,
            ..*Cell::PLAN
        }
    };

    fn inputs(image: &Reader<'_>) -> Self::Inputs {
        Cell::inputs(image)
    }

    fn outputs(image: &Reader<'_>) -> Self::Outputs {
        Cell::outputs(image)
    }

    fn in_service(image: &Reader<'_>) -> Self::InService {
        Cell::in_service(image)
    }

    fn write(outputs: &Self::Outputs, image: &mut Writer<'_>) {
        Cell::write(outputs, image);
    }

    fn axes<K: Handles>(_: &K) {}

    fn nodes<K: Handles>(_: &K) -> Result<(), Error> {
        Ok(())
    }

    fn beside<H: Host, F: Future>(tasks: Tasks<H>, body: F) -> impl Future<Output = F::Output> {
        Cell::beside(tasks, body)
    }
}

#[test]
fn a_write_to_a_node_that_goes_during_the_cycle_is_an_error() {
    for case in ["restart", "stop", "remap"] {
        let twin = twin();
        let network = twin.network();
        let mut cell = Machine::<OptionalIo, Blocking>::boot(&network).unwrap();
        let (mut cycle, io) = (cell.next_cycle().unwrap(), network.node(10).unwrap());
        match case {
            "restart" => io.reset(ms(1000)).unwrap(),
            "stop" => io.nmt(NmtCommand::Stop).unwrap(),
            _ => io.disable_pdo(PdoId::Receive(1)).unwrap(),
        }
        cycle.outputs.io.belt_motor = true;
        assert_eq!(
            cycle.send().expect_err(case).to_string(),
            "io.belt_motor was not written: its node is not in service"
        );
        cell.leave_cycle();
        network.sleep(ms(1500));
        assert!(cell.status().all(|node| node.fault.is_none()), "{case}");
        let seen = (cell.stopped(), twin.output("belt_motor").unwrap());
        assert_eq!(seen, (None, 0), "{case}");
    }
}

#[test]
fn a_node_that_went_and_returned_between_two_cycles_is_out_of_service_for_one() {
    let twin = twin();
    let network = twin.network();
    let mut cell = Machine::<OptionalIo, Blocking>::boot(&network).unwrap();
    cell.next_cycle().unwrap().outputs.io.belt_motor = true;
    cell.leave_cycle();
    twin.node_named("io").unwrap().reboot();
    network.sleep(ms(1000));
    let seen = [(); 2].map(|()| cell.next_cycle().unwrap().in_service.io);
    assert_eq!(seen, [false, true]);
}

#[test]
fn a_node_without_a_heartbeat_is_started_again_after_a_command_to_leave_operational() {
    let text = "{version: 1, machine: asked, bus: {bit_rate: 1000, cycle: 10ms}, nodes: {io: \
        {id: 10, device: devices/io.yaml, optional: true, heartbeat: none, outputs: {a: 0x6200:1}}}}";
    let loaded = crate::file().load_text(text).unwrap();
    let twin = canopen_sim::Simulator::from_machine(&loaded);
    let network = twin.network();
    let _machine = canopen_runtime::machine::boot(&network, loaded.plan()).unwrap();
    let io = network.node(10).unwrap();
    io.nmt(NmtCommand::EnterPreOperational).unwrap();
    network.sleep(ms(1000));
    let state = twin.node(10).unwrap().nmt_state();
    assert_eq!(state, canopen_runtime::NmtState::Operational);
}

#[test]
fn failures_that_were_mended_do_not_add_up_to_giving_a_node_up() {
    let (_, network, cell) = crate::booted();
    for round in 0..4 {
        cell.nodes().belt.disable_pdo(PdoId::Transmit(1)).unwrap();
        network.sleep(ms(600));
        assert!(cell.status().all(|node| node.fault.is_none()), "{round}");
    }
}
