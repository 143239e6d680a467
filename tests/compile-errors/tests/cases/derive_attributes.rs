use canopen_runtime::Tpdo;

canopen_runtime::include_device!(pump);

#[derive(Tpdo)]
struct NoDevice(#[pdo(pump::FLOW)] u16);

#[derive(Tpdo)]
#[pdo(device = pump::Device)]
struct Fields {
    unmarked: u16,
    #[pdo(pump::FLOW, length = 8)]
    unknown_key: u16,
    #[pdo(pump::FLOW, bits = 0)]
    no_bits: u16,
    #[pdo(padding = 8)]
    padding_with_a_value: u8,
    #[pdo(padding = 33)]
    long_padding: (),
    #[pdo(pump::FLOW)]
    #[pdo(pump::VALVE)]
    twice: u16,
}

#[derive(Tpdo)]
#[pdo(device = pump::Device)]
struct Empty {}

#[derive(Tpdo)]
#[pdo(device = pump::Device)]
struct Generic<T>(#[pdo(pump::FLOW)] T);

#[derive(Tpdo)]
enum NotAStruct {}

fn main() {}
