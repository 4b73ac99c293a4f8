"""Nodes are interned, are freed, and know what kinds of node lie below them."""

import gc
import pickle

from reliabsym.expression import tree
from reliabsym.expression.parser import parse
from reliabsym.expression.tree import Call, Named, Number, Power, Sum, Symbol, Wrapper, find, walk


def test_a_search_finds_what_a_whole_walk_finds():
    root = Sum(parse("exp(a*(b + 2))/(1 + c^2) + 3*a"), Named("D", parse("log(d) + e")))
    for kind in (Call, Named, Number, Power, Sum, Symbol, Wrapper):
        assert find(kind, [root]) == [node for node in walk([root]) if isinstance(node, kind)]
        for node in walk([root]):
            assert node.holds(kind) == any(isinstance(part, kind) for part in walk([node]))


def test_a_node_is_one_object_while_it_lives_and_is_then_forgotten():
    gc.collect()
    before = len(tree._interned)
    node = Sum(Symbol("only here"), Number(123456789))
    assert pickle.loads(pickle.dumps(node)) is node
    assert len(tree._interned) == before + 3
    del node
    assert len(tree._interned) == before
