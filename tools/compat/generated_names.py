"""The names in the Rust that the generator writes."""

import re
from collections.abc import Iterator

from promise import Promise

OPENING = re.compile(r"(?:pub (mod|struct|enum)|(impl)) (\w+) \{$")
DECLARATION = re.compile(r"pub (?:(?:const )?fn |const |mod |struct |enum |type )?([\w#]+)")
ADDRESS = re.compile(r"= rt::Entry::new\(\s*0x(\w{4}),\s*(\d+),")
RENAMED = re.compile(r"((?:\w+::)?(\w+))(?: as (\w+))?")
ALIAS = re.compile(r"= ([\w#:]+);$")


def names(source: str) -> Iterator[Promise]:
    """Each public name, and for an entry the address that it stands for.

    `source` is as the generator formats it, with four spaces to a level.
    """
    addresses: dict[str, str] = {}
    aliases: dict[str, str] = {}
    scopes: list[tuple[str, str]] = []
    for found in re.finditer(r"^( *)([^/#\s].*)", source, re.M):
        depth, line = len(found[1]) // 4, found[2]
        del scopes[depth:]
        if depth > len(scopes):
            continue
        path = [name for _, name in scopes]
        if line.startswith("pub use super::"):
            statement = source[found.start() : source.index(";", found.start())]
            for own, last, renamed in RENAMED.findall(statement.rpartition("super::")[2]):
                name = "::".join([*path, renamed or last])
                aliases[name] = own
                yield Promise(name, "generated")
        elif declared := DECLARATION.match(line):
            name = "::".join([*path, declared[1]])
            yield Promise(name, "generated")
            if re.match(r"pub const [\w#]+: rt::Entry<", line):
                statement = source[found.start() : source.index(";\n", found.start()) + 1]
                if address := ADDRESS.search(statement):
                    addresses[name] = f"{address[1]}h:{int(address[2]):02X}"
                elif alias := ALIAS.search(statement):
                    aliases[name] = re.sub(r"[\w#]+::super::", "", "::".join([*path, alias[1]]))
        elif scopes and scopes[-1][0] == "enum" and (variant := re.match(r"\w+", line)):
            yield Promise("::".join([*path, variant[0]]), "generated")
        if opening := OPENING.match(line.replace("r#", "")):
            scopes.append((opening[1] or opening[2], opening[3]))
    addresses.update({name: addresses[to] for name, to in aliases.items() if to in addresses})
    yield from (Promise(name, f"the entry {address}") for name, address in addresses.items())
