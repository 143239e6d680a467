use canopen_runtime::{Tpdo, standard};

#[derive(Tpdo)]
#[pdo(standard)]
struct Misspelt(#[pdo(standard::POSITION_ACTUAL_VALU)] i32);

fn main() {}
