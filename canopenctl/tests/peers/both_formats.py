"""both_formats.py CANOPENCTL FOLDER: holds the XDD reader against a plain reading of the XML.

Where a device has an EDS too, that is held against configparser's reading. If both agree with
canopenctl on every entry, each difference that it finds between the two is in the files.
"""

import configparser
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

from inspection import NODE_ID, Address, Facts, differences, entries, type_name

IEC_TYPES = {
    "BOOL": "bool", "SINT": "i8", "INT": "i16", "DINT": "i32", "LINT": "i64", "USINT": "u8",
    "UINT": "u16", "UDINT": "u32", "ULINT": "u64", "REAL": "f32", "LREAL": "f64",
    "STRING": "string", "WSTRING": "unicode", "BITSTRING": "octets",
}  # fmt: skip
IEC_ACCESS = {
    "read": "ro", "write": "wo", "readWrite": "rw", "readWriteInput": "rwr",
    "readWriteOutput": "rww", "const": "const",
}  # fmt: skip
VALUES = {
    "default": "DefaultValue", "configured": "ParameterValue",
    "low": "LowLimit", "high": "HighLimit",
}  # fmt: skip


def value(text: str | None, kind: str) -> object:
    if not text or kind in ("string", "unicode"):
        return text or None
    try:
        if kind in ("octets", "domain"):
            return bytes.fromhex(text).hex().upper()
        if kind in ("f32", "f64"):
            return float(text)
        terms = text.upper().replace("$NODEID", str(NODE_ID)).split("+")
        number = sum(int(term, 0) for term in terms)
    except ValueError:
        return None
    if kind.startswith("i") and text.startswith("0x") and number >> int(kind[1:]) - 1 == 1:
        return number - (1 << int(kind[1:]))
    return number


def xdd_entry(element: ElementTree.Element, parameter: ElementTree.Element) -> Facts:
    def stated(attribute: str, child: str) -> str | None:
        found = parameter.find(f".//{{*}}{child}")
        return element.get(attribute, None if found is None else found.get("value"))

    default = stated("defaultValue", "defaultValue")
    if code := element.get("dataType"):
        kind = type_name(int(code, 16))
    else:
        (kind,) = (k for tag, k in IEC_TYPES.items() if parameter.find(f"{{*}}{tag}") is not None)
        kind = "domain" if kind == "octets" and not default else kind
    return {
        "name": element.get("name", "").strip(),
        "type": kind,
        "access": element.get("accessType") or IEC_ACCESS[parameter.get("access", "read")],
        "mappable": element.get("PDOmapping", "no") != "no",
        "default": value(default, kind),
        "configured": value(stated("actualValue", "actualValue"), kind),
        "low": value(stated("lowLimit", "minValue"), kind),
        "high": value(stated("highLimit", "maxValue"), kind),
    }


def xdd_entries(path: Path) -> dict[Address, Facts]:
    root = ElementTree.parse(path).getroot()
    parameters = {p.attrib["uniqueID"]: p for p in root.iterfind(".//{*}parameter")}
    found = {}
    for item in root.iterfind(".//{*}CANopenObject"):
        for element in item.findall("{*}CANopenSubObject") or [item]:
            address = int(item.attrib["index"], 16), int(element.get("subIndex", "0"), 16)
            parameter = parameters.get(element.get("uniqueIDRef", ""), ElementTree.Element("none"))
            found[address] = xdd_entry(element, parameter)
    return found


def eds_entry(keys: configparser.SectionProxy) -> Facts:
    code = int(keys["DataType"], 0)
    kind = type_name(code) if code <= 0x1B else "domain"
    return {
        "name": keys["ParameterName"],
        "type": kind,
        "access": keys["AccessType"].lower(),
        "mappable": keys.get("PDOMapping") == "1",
    } | {fact: value(keys.get(key), kind) for fact, key in VALUES.items()}


def eds_entries(path: Path) -> dict[Address, Facts]:
    ini = configparser.RawConfigParser()
    ini.read(path, encoding="utf-8-sig")
    found: dict[Address, Facts] = {}
    for name, keys in ini.items():
        if not (match := re.fullmatch(r"([0-9A-F]{4})(?:SUB(\w+))?", name.upper())):
            continue
        index = int(match[1], 16)
        if count := int(keys.get("CompactSubObj", "0"), 0):
            found[index, 0] = {"type": "u8", "default": count}
            for sub in range(1, count + 1):
                label = ini.get(f"{name}Name", str(sub), fallback=f"{keys['ParameterName']}{sub}")
                found[index, sub] = eds_entry(keys) | {"name": label}
        elif int(keys.get("ObjectType", "7"), 0) not in (8, 9):
            found[index, int(match[2] or "0", 16)] = eds_entry(keys)
    return found


def main(tool: str, folder: Path) -> int:
    xdds = sorted(folder.glob("*.xd[dc]"))
    twins = [eds for xdd in xdds if (eds := xdd.with_suffix(".eds")).exists()]
    failed = (len(xdds), len(twins)) != (6, 3)
    print(f"{len(xdds)} XDD and XDC files, {len(twins)} with an EDS")
    for path in xdds + twins:
        plain = eds_entries(path) if path in twins else xdd_entries(path)
        wrong = differences(entries(tool, path), plain)
        print(f"{path.name}: {len(plain)} entries, {len(wrong)} misread", *wrong, sep="\n  ")
        failed |= bool(wrong)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
