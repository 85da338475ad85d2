"""A network and its demands in each format, written by other libraries where one can, and never by the readers' code.

Links are (u, v, length) and demands are (source, target, size).
"""

import io
import json
from xml.sax.saxutils import escape, quoteattr

import networkx as nx
import pandas as pd


def both_ways(links):
    return links + [(v, u, length) for u, v, length in links]


def multigraph(nodes, links):
    graph = nx.MultiGraph()
    graph.add_nodes_from(nodes)
    graph.add_weighted_edges_from(links, "length")
    return graph


def gml(nodes, links, demands):
    return "\n".join(nx.generate_gml(multigraph(nodes, links)))


def graphml(nodes, links, demands):
    return "\n".join(nx.generate_graphml(multigraph(nodes, links)))


def directed_graphml(nodes, links, demands):
    return "\n".join(nx.generate_graphml(multigraph(nodes, links).to_directed()))


def node_link(nodes, links, demands):
    graph = multigraph(nodes, links)
    for source, target, size in demands:
        graph.graph.setdefault("demands", {}).setdefault(source, {})[target] = size
    return json.dumps(nx.node_link_data(graph, edges="links"))


def flex_net_sim(nodes, links, demands):
    records = [{"src": nodes.index(u), "dst": nodes.index(v), "length": km} for u, v, km in both_ways(links)]
    return json.dumps({"nodes": [{"id": i, "label": node} for i, node in enumerate(nodes)], "links": records})


def gnpy(nodes, links, demands):
    elements, connections = [{"uid": str(node), "type": "Roadm"} for node in nodes], []
    for number, (u, v, length) in enumerate(both_ways(links)):
        fibre, amplifier = f"fibre:{number}", f"amplifier:{number}"
        elements.append({"uid": fibre, "type": "Fiber", "params": {"length": length, "length_units": "km"}})
        elements.append({"uid": amplifier, "type": "Edfa"})
        connections += [
            {"from_node": str(a), "to_node": str(b)} for a, b in [(u, fibre), (fibre, amplifier), (amplifier, v)]
        ]
    return json.dumps({"elements": elements, "connections": connections})


def net2plan(nodes, links, demands):
    number = nodes.index
    parts = [f'<node id="{number(node)}" name={quoteattr(str(node))}/>' for node in nodes] + ["<layer>"]
    for u, v, length in both_ways(links):
        parts.append(f'<link originNodeId="{number(u)}" destinationNodeId="{number(v)}" lengthInKm="{length}"/>')
    for u, v, size in demands:
        parts.append(f'<demand ingressNodeId="{number(u)}" egressNodeId="{number(v)}" offeredTraffic="{size}"/>')
    return f"<network>{''.join(parts)}</layer></network>"


def sndlib_native(nodes, links, demands):
    lines = ["NODES (", *(f"{node} ( 1 2 )" for node in nodes), ")", "LINKS ("]
    lines += [f"L ( {u} {v} ) 0 0 0 0 ( )" for u, v, _ in links] + [")", "DEMANDS ("]
    return "\n".join([*lines, *(f"D ( {u} {v} ) 1 {size} UNLIMITED" for u, v, size in demands), ")"])


def sndlib_xml(nodes, links, demands):
    def ends(u, v):
        return f"<source>{escape(str(u))}</source><target>{escape(str(v))}</target>"

    places = "".join(f"<node id={quoteattr(str(node))}/>" for node in nodes)
    cables = "".join(f"<link>{ends(u, v)}</link>" for u, v, _ in links)
    sizes = "".join(f"<demand>{ends(u, v)}<demandValue>{size}</demandValue></demand>" for u, v, size in demands)
    structure = f"<networkStructure><nodes>{places}</nodes><links>{cables}</links></networkStructure>"
    return f"<network>{structure}<demands>{sizes}</demands></network>"


def listed(nodes, records):
    return pd.DataFrame(records, columns=["From", "To", "Weight"])


def matrix(nodes, records):
    values = {(u, v): value for u, v, value in records}
    return pd.DataFrame([[values.get((u, v), 0) for v in nodes] for u in nodes], nodes, nodes, float)


def as_xlsx(table, index):
    table.to_excel(stream := io.BytesIO(), index=index)
    return stream.getvalue()


TABLES = {
    "csv": lambda table, index: table.to_csv(index=index),
    "semicolons": lambda table, index: table.to_csv(index=index, sep=";", decimal=","),
    "tabs": lambda table, index: table.to_csv(index=index, sep="\t"),
    "spaces": lambda table, index: table.to_csv(index=index, sep=" "),
    "xlsx": as_xlsx,
}
