use canopen_runtime::Tpdo;

canopen_runtime::include_device!(pump);
canopen_runtime::include_device!(plain_drive);

#[derive(Tpdo)]
#[pdo(device = pump::Device)]
struct Layout {
    #[pdo(pump::FLOW, bits = 17)]
    flow: u16,
}

#[derive(Tpdo)]
#[pdo(device = plain_drive::Device)]
struct HalfReal {
    #[pdo(plain_drive::LOAD, bits = 16)]
    load: f32,
}

fn main() {}
