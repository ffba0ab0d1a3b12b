"""The graph files that the command writes."""

from xml.etree import ElementTree

import networkx as nx

from nx_ebsl._cli.main import main


def test_the_graph_element_of_gexf_has_only_attributes_of_the_schema(tmp_path):
    path = tmp_path / "x.gexf"
    assert main(["--example", "--source", "ada", "--output", str(path)]) == 0
    element = ElementTree.parse(path).find("{*}graph")
    assert element.attrib == {"defaultedgetype": "directed", "mode": "static"}
    assert "Oak Garage" in nx.read_gexf(path)
