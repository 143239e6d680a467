use canopen_runtime::Rpdo;

canopen_runtime::include_device!(pump);

#[derive(Rpdo)]
#[pdo(device = pump::Device)]
struct Layout {
    #[pdo(pump::FLOWS)]
    flow: u16,
}

fn main() {}
