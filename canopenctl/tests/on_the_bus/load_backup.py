"""Loads a DCF with python-canopen and prints how many of its values the live node has."""

import sys

import canopen
from canopen.objectdictionary import ODVariable


def main(dcf: str, address: str) -> None:
    dictionary = canopen.import_od(dcf)
    network = canopen.Network()
    network.connect(interface="slcan", channel=f"socket://{address}", sleep_after_open=0)
    if dictionary.node_id is None:
        sys.exit("the file has no node id")
    node = network.add_node(dictionary.node_id, dictionary)
    node.sdo.RESPONSE_TIMEOUT = 20
    agreed = 0
    try:
        for item in dictionary.values():
            for entry in [item] if isinstance(item, ODVariable) else item.values():
                if entry.value is None:
                    continue
                live = node.sdo.upload(entry.index, entry.subindex)
                if entry.encode_raw(entry.value) != live:
                    sys.exit(f"{entry.name}: the file has {entry.value!r}, the node {live!r}")
                agreed += 1
    finally:
        network.disconnect()
    print(agreed)


if __name__ == "__main__":
    main(*sys.argv[1:])
