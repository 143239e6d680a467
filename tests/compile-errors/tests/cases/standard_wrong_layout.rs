use canopen_runtime::{Tpdo, standard};

#[derive(Tpdo)]
#[pdo(standard)]
struct TooLong {
    #[pdo(standard::POSITION_ACTUAL_VALUE)]
    position: i32,
    #[pdo(standard::VELOCITY_ACTUAL_VALUE)]
    velocity: i32,
    #[pdo(standard::TORQUE_ACTUAL_VALUE)]
    torque: i16,
}

#[derive(Tpdo)]
#[pdo(standard)]
struct Generic<T>(#[pdo(standard::POSITION_ACTUAL_VALUE)] T);

fn main() {}
