//! Boots the two nodes of `feeder.yaml`, homes the axis and moves it by 10 mm, with a lamp on.

#![no_std]
#![no_main]

use canopen_runtime::host::Host;
use canopen_runtime::machine::MachineError;
use canopen_runtime::motion::{MoveState, mm};

canopen_runtime::include_machine!(feeder);

async fn feed<H: Host>(machine: &mut feeder::AsyncMachine<H>) -> Result<u32, MachineError> {
    machine.enable_and_home().await?;
    let ticket = machine.x.move_to(mm(10.0))?;
    loop {
        let mut cycle = machine.next_cycle().await?;
        // An input is an error in a cycle for which it came too late.
        cycle.outputs.io.lamp = matches!(cycle.inputs.io.jammed, Ok(false));
        if ticket.poll()? == MoveState::Done
            && let Ok(position) = cycle.inputs.x.position
        {
            return Ok(position.counts() as u32);
        }
    }
}

board::program!(nodes: 2, pdos: 8, async |network| {
    let mut memory = feeder::Memory::default();
    let program = feeder::AsyncMachine::run(&network, &mut memory, async |machine, booted| {
        booted?;
        feed(machine).await
    });
    program.await.ok()
});
