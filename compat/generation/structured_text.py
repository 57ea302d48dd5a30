"""Runs Structured Text in 32 bits from blark's parse, on arrays of arguments.

It knows the few statements that we print, and fails on any other. As a PLC's compiler would, it
refuses a name that is not declared and arithmetic that mixes INT with REAL.
"""

import operator

import blark
import numpy as np
from blark import transform as st

_OPERATORS = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv},
    **{">=": operator.ge, "<=": operator.le, ">": operator.gt, "AND": operator.and_},
}
_FUNCTIONS = {"LN": np.log, "EXP": np.exp, "SQRT": np.sqrt}


class Program:
    def __init__(self, text):
        self.functions = {str(f.name): f for f in blark.parse_source_code(text).transform().items}

    def call(self, name, *arguments):
        """The value, and the output `out_of_range`."""
        with np.errstate(all="ignore"):
            frame = _Frame(self, name, [np.asarray(each, np.float32) for each in arguments])
        return frame.names[name], frame.names["out_of_range"]


def _elements(node):
    """blark nests a flat list, as its grammar makes the brackets optional."""
    if not isinstance(node, st.ArrayInitialization):
        return [node]
    return [element for each in node.elements for element in _elements(each.element)]


class _Frame:
    def __init__(self, program, name, arguments):
        function, self.program = program.functions[name], program
        self.names, self.running, inputs = {name: None}, np.True_, []
        for block in function.declarations:
            for item in block.items:
                for declared in item.variables:
                    own = str(declared.variable.name)
                    assert own.lower() not in map(str.lower, self.names)
                    self.names[own] = item.init.value and self.value(item.init.value)
                    inputs += [own] * isinstance(block, st.InputDeclarations)
        self.names.update(zip(inputs, arguments, strict=True))
        self.run(function.body)

    def assign(self, variable, value):
        """A state that has returned keeps what it has."""
        old = self.names[str(variable.name)]
        self.names[str(variable.name)] = (
            value if old is None else np.where(self.running, value, old)
        )

    def run(self, body):
        for statement in body.statements:
            match statement:
                case st.AssignmentStatement(variables=[variable], expression=expression):
                    self.assign(variable, self.value(expression))
                case st.IfStatement(else_ifs=[], else_clause=None):
                    condition = self.value(statement.if_expression)
                    if isinstance(statement.statements.statements[0], st.ReturnStatement):
                        self.running = self.running & ~condition
                    elif condition:
                        self.run(statement.statements)
                case st.ForStatement():
                    first, last, step = map(
                        self.value, (statement.from_, statement.to, statement.step)
                    )
                    assert str(statement.control.name) in self.names
                    for index in range(first, last + np.sign(step), step):
                        self.names[str(statement.control.name)] = index
                        self.run(statement.statements)
                case _:
                    raise NotImplementedError(statement)

    def value(self, node):
        match node:
            case st.Real():
                return np.float32(node.value)
            case st.Integer():
                return int(node.value)
            case st.Boolean():
                return np.bool_(node.value == "TRUE")
            case st.ArrayInitialization():
                return dict(enumerate(map(self.value, _elements(node))))
            case st.MultiElementVariable(elements=[st.SubscriptList(subscripts=[index])]):
                return self.value(node.name)[self.value(index)]
            case st.SimpleVariable():
                return self.names[str(node.name)]
            case st.ParenthesizedExpression():
                return self.value(node.expr)
            case st.UnaryOperation():
                return {"-": operator.neg, "NOT": np.logical_not}[node.op](self.value(node.expr))
            case st.BinaryOperation():
                left, right = self.value(node.left), self.value(node.right)
                assert isinstance(left, int) == isinstance(right, int)
                return _OPERATORS[node.op](left, right)
            case st.FunctionCall(parameters=[argument]):
                exact = _FUNCTIONS[str(node.name.name)](np.float64(self.value(argument.value)))
                return np.float32(exact)
            case st.FunctionCall(parameters=[argument, st.OutputParameterAssignment() as flag]):
                value, is_out = self.program.call(str(node.name.name), self.value(argument.value))
                self.assign(flag.value, is_out)
                return value
        raise NotImplementedError(node)
