use canopen_runtime::motion::{Axis, revolutions, rpm};

canopen_runtime::include_device!(tmcm_1240);

fn misuse(mut axis: Axis<tmcm_1240::Device>) {
    let _ = axis.move_to(revolutions(1.0), rpm(60.0));
    let _ = axis.move_to_now(revolutions(1.0), rpm(60.0));
    let _ = axis.stream_torques();
}

fn main() {}
