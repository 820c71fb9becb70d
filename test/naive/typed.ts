// Runs the data part of a typed model node by node. A value is a number, or a list of values; a variable is a cell.
export class NaiveFault {
  constructor(readonly kind) {}
}

const wrapped = (value, bits) => Number(BigInt.asIntN(bits, BigInt(Number.isFinite(value) ? Math.trunc(value) : 0)));
const fitted = (value, type) => {
  if (type.kind === "real") return type.bits === 32 ? Math.fround(value) : value;
  return type.kind === "int" && !type.isBoolean ? wrapped(value, Math.log2(type.most + 1) + 1) : value;
};
const partTypes = (type) =>
  type.kind === "array"
    ? Array(type.indices.most - type.indices.least + 1).fill(type.element)
    : type.fields?.map((field) => field.type);

/** Takes its numbers from the front of a list, and zeros after that. */
export const shaped = (type, numbers = []) =>
  partTypes(type)?.map((part) => shaped(part, numbers)) ?? numbers.shift() ?? (type.kind === "actor" ? -1 : 0);

const isWithin = (value, type) =>
  partTypes(type)?.every((part, at) => isWithin(value[at], part)) ?? (value >= type.least && value <= type.most);

const RELATIONS = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => (Array.isArray(a) ? String(a) === String(b) : a === b),
  "!=": (a, b) => !RELATIONS["=="](a, b),
};
const OPERATORS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
  min: Math.min,
  max: Math.max,
  pow: Math.pow,
};

function operate(operator, left, right, type) {
  if (RELATIONS[operator]) return Number(RELATIONS[operator](left, right));
  if (type.kind === "int" && /[/%]/.test(operator) && right === 0) throw new NaiveFault("division-by-zero");
  if (type.kind === "int" && operator === "*") return Number(BigInt.asIntN(32, BigInt(left) * BigInt(right)));
  return fitted(OPERATORS[operator](left, right), type);
}

/** Parts that a reference points into stay where they are. */
function store([holder, key], value) {
  if (!Array.isArray(value)) holder[key] = value;
  else for (const [at, part] of value.entries()) store([holder[key], at], part);
}

/** `state` has a cell, `[[value], 0]`, for each variable that outlasts a routine. Gives the routine's result. */
export function runRoutine(routines, routine, args, state) {
  const cells = new Map([...state, ...routine.parameters.map((parameter, at) => [parameter, args[at]])]);
  const bind = (variable, first) => cells.set(variable, [[first], 0]);
  const cell = (node) => {
    if (node.kind === "variable") return cells.get(node.variable);
    if (node.kind !== "element" && node.kind !== "member") return [[value(node)], 0];
    const [holder, key] = cell(node.array ?? node.struct);
    if (node.kind === "member") return [holder[key], node.field];
    const at = value(node.index) - node.array.type.indices.least;
    if (at >= 0 && at < holder[key].length) return [holder[key], at];
    if (node.isLenient) return [[shaped(node.type)], 0];
    throw new NaiveFault("index-out-of-range");
  };
  const read = (node, [holder, key] = cell(node)) => structuredClone(holder[key]);
  const values = {
    constant: (node) => node.value,
    table: (node) => shaped(node.type, [...node.values]),
    variable: read,
    element: read,
    member: read,
    list: ({ items }) => items.map(value),
    unary: ({ operator, operand, type }, of = value(operand)) =>
      operator === "!" ? Number(of === 0) : fitted(operator === "-" ? -of : Math.sqrt(of), type),
    binary: ({ operator, left, right, type }) => operate(operator, value(left), value(right), type),
    all: ({ operands }) => Number(operands.every(value)),
    any: ({ operands }) => Number(operands.some(value)),
    sum: ({ operands }) => operands.reduce((sum, operand) => wrapped(sum + value(operand), 32), 0),
    conditional: ({ condition, whenTrue, whenFalse }) => value(value(condition) ? whenTrue : whenFalse),
    cast: ({ operand, type }) => fitted(value(operand), type),
    check({ operand, type }, of = value(operand)) {
      if (isWithin(of, type)) return of;
      throw new NaiveFault("out-of-range");
    },
    let: ({ bindings, body }) => run(bindings) ?? value(body),
    assign({ target, value: source, previous, yieldsPrevious }) {
      const found = cell(target);
      const old = read(target, found);
      if (previous) bind(previous, old);
      const stored = value(source);
      store(found, stored);
      return yieldsPrevious ? old : stored;
    },
    call({ routine: number, args: given, type }) {
      const { parameters } = routines[number];
      const passed = given.map((node, at) =>
        parameters[at].storage === "reference" ? cell(node) : [[value(node)], 0],
      );
      const result = runRoutine(routines, routines[number], passed, state);
      if (result === undefined && type.kind !== "void") throw new NaiveFault("missing-return");
      return result;
    },
    assert({ condition }) {
      if (!value(condition)) throw new NaiveFault("assertion");
    },
    ambiguity: ({ operand }) => value(operand),
  };
  const value = (node) => values[node.kind](node);
  const leaves = (jump) => jump && jump.kind !== "continue";
  const outer = (jump) => (jump.kind === "break" ? undefined : jump);
  // Each gives the jump that ends it, if one does.
  const statements = {
    declare: (node) => void bind(node.variable, node.value ? value(node.value) : shaped(node.variable.type)),
    evaluate: ({ expression }) => void value(expression),
    if: ({ condition, whenTrue, whenFalse }) => run(value(condition) ? whenTrue : whenFalse),
    loop({ condition, body, updates, testsLast }) {
      for (let isDue = testsLast; isDue || !condition || value(condition); isDue = false) {
        const jump = run(body);
        if (leaves(jump)) return outer(jump);
        updates.forEach(value);
      }
    },
    each({ variable, body }) {
      for (
        bind(variable, variable.type.least);
        cells.get(variable)[0][0] <= variable.type.most;
        cells.get(variable)[0][0]++
      ) {
        const jump = run(body);
        if (leaves(jump)) return outer(jump);
      }
    },
    switch({ value: selector, cases }, picked = value(selector)) {
      for (const { kind, variable } of cases.flatMap(({ body }) => body))
        if (kind === "declare") bind(variable, shaped(variable.type));
      const start = cases.find(({ label }) => label === picked) ?? cases.find(({ label }) => label === undefined);
      const jump = start && run(cases.slice(cases.indexOf(start)).flatMap(({ body }) => body));
      return jump && outer(jump);
    },
    break: (node) => node,
    continue: (node) => node,
    return: (node) => ({ kind: "return", result: node.value && value(node.value) }),
    fail({ fault }) {
      throw new NaiveFault(fault);
    },
  };
  const run = (body) => body.reduce((jump, node) => jump ?? statements[node.kind](node), undefined);
  return run(routine.body)?.result;
}
