/* egraph.c: problems are small, so there are no use lists and no undo log. Closing sweeps over all
 * applications until nothing changes, and rewinding forgets the classes. */
#include "tactic/first_order/egraph.h"

static Vertex *vertex(const Egraph *graph, NodeId node) {
  return &graph->nodes.items[node];
}

static void isolate(Egraph *graph, NodeId node) {
  Vertex *alone = vertex(graph, node);
  alone->root = alone->next = node;
  alone->value = is_constructed(alone->term) ? node : NO_NODE;
  alone->class_size = 1;
  alone->parent = NO_NODE;
}

/* Entries for nodes that were rewound stay in the table, and are told by their index or their term. */
static NodeId look_up(Egraph *graph, const Term *term, uintptr_t *tag) {
  for (*tag = term->hash;; ++*tag) {
    const NodeId *entry = map_get(&graph->places, graph->kernel, *tag);
    if (!entry || *entry >= graph->nodes.count) return NO_NODE;
    if (term_equal(graph->kernel, vertex(graph, *entry)->term, term)) return *entry;
  }
}

NodeId egraph_find(Egraph *graph, const Term *term) {
  uintptr_t tag = 0;
  return term ? look_up(graph, term, &tag) : NO_NODE;
}

NodeId egraph_add(Egraph *graph, const Term *term) {
  Arena *arena = graph->kernel->arena;
  NodeId node = egraph_find(graph, term);
  if (node != NO_NODE) return node;
  budget_spend(arena->budget, 4);
  Vertex added = {.term = term, .function = NO_NODE, .argument = NO_NODE};
  if (term->kind == TERM_APPLY && !(graph->opaque && head_constant(term) == graph->opaque)) {
    added.function = egraph_add(graph, term->function);
    added.argument = egraph_add(graph, term->argument);
  }
  uintptr_t tag = 0;
  look_up(graph, term, &tag);
  node = (NodeId)graph->nodes.count;
  map_put(arena, &graph->places, graph->kernel, tag, arena_copy(arena, &node, sizeof node));
  VECTOR_PUSH(arena, &graph->nodes, added);
  isolate(graph, node);
  return node;
}

Egraph egraph_make(Kernel *kernel, const Constant *opaque) {
  Egraph graph = {.kernel = kernel, .opaque = opaque};
  egraph_add(&graph, term_bool(kernel, true));
  egraph_add(&graph, term_bool(kernel, false));
  return graph;
}

void egraph_rewind(Egraph *graph, const Egraph *earlier) {
  graph->nodes.count = earlier->nodes.count;
  graph->given.count = earlier->given.count;
  graph->applied = graph->clashes.count = 0;
  budget_spend(graph->kernel->arena->budget, (int64_t)graph->nodes.count / 2);
  for (NodeId node = 0; node < graph->nodes.count; node++) isolate(graph, node);
}

void egraph_assert(Egraph *graph, const Theorem *theorem) {
  Arena *arena = graph->kernel->arena;
  const Term *proposition = theorem_conclusion(theorem);
  bool denies = builtin_of(proposition) == BUILTIN_NOT;
  NodeId node = egraph_add(graph, without_not(proposition));
  const Vertex *call = vertex(graph, node);
  if (builtin_of(proposition) == BUILTIN_EQUAL && !is_connective(proposition))
    VECTOR_PUSH(arena, &graph->given,
                (Merge){vertex(graph, call->function)->argument, call->argument, LINK_EQUATION, theorem});
  VECTOR_PUSH(arena, &graph->given,
              (Merge){node, denies ? FALSE_NODE : TRUE_NODE, denies ? LINK_FAILS : LINK_HOLDS, theorem});
}

/* ---- Merging ---- */

/* Hangs the tree of `node` under `parent`, reversing the path to its old top. */
static void attach(Egraph *graph, NodeId node, NodeId parent, Merge edge) {
  while (node != NO_NODE) {
    Vertex *hung = vertex(graph, node);
    NodeId old_parent = hung->parent;
    Merge old_edge = hung->edge;
    hung->parent = parent;
    hung->edge = edge;
    parent = node;
    node = old_parent;
    edge = old_edge;
  }
}

static bool merge(Egraph *graph, Merge edge) {
  if (egraph_same(graph, edge.first, edge.second)) return false;
  bool first_is_small = vertex(graph, vertex(graph, edge.first)->root)->class_size <=
                        vertex(graph, vertex(graph, edge.second)->root)->class_size;
  NodeId small = first_is_small ? edge.first : edge.second;
  NodeId large = first_is_small ? edge.second : edge.first;
  attach(graph, small, large, edge);
  NodeId root = vertex(graph, large)->root;
  Vertex *kept = vertex(graph, root);
  Vertex *gone = vertex(graph, vertex(graph, small)->root);
  if (kept->value != NO_NODE && gone->value != NO_NODE)
    VECTOR_PUSH(graph->kernel->arena, &graph->clashes, (Merge){.first = kept->value, .second = gone->value});
  if (kept->value == NO_NODE) kept->value = gone->value;
  kept->class_size += gone->class_size;
  budget_spend(graph->kernel->arena->budget, gone->class_size);
  for (NodeId node = small; vertex(graph, node)->root != root; node = vertex(graph, node)->next)
    vertex(graph, node)->root = root;
  NodeId next = kept->next;
  kept->next = gone->next;
  gone->next = next;
  return true;
}

static bool is_congruent(const Egraph *graph, const Vertex *first, const Vertex *second) {
  return egraph_same(graph, first->function, second->function) &&
         egraph_same(graph, first->argument, second->argument);
}

static bool sweep(Egraph *graph) {
  Arena *arena = graph->kernel->arena;
  if (graph->signature_capacity < 2 * graph->nodes.count) {
    graph->signatures = ARENA_ARRAY(arena, NodeId, 3 * graph->nodes.count);
    graph->signature_capacity = 3 * graph->nodes.count;
  }
  budget_spend(arena->budget, (int64_t)graph->nodes.count);
  memset(graph->signatures, 0, graph->signature_capacity * sizeof(NodeId)); /* Node 0 is no application. */
  bool changed = false;
  for (NodeId node = 0; node < graph->nodes.count; node++) {
    const Vertex *call = vertex(graph, node);
    if (call->function == NO_NODE) continue;
    size_t slot = hash_mix(vertex(graph, call->function)->root, vertex(graph, call->argument)->root) %
                  graph->signature_capacity;
    while (graph->signatures[slot] && !is_congruent(graph, call, vertex(graph, graph->signatures[slot])))
      slot = (slot + 1) % graph->signature_capacity;
    if (graph->signatures[slot])
      changed |= merge(graph, (Merge){node, graph->signatures[slot], LINK_CONGRUENCE, NULL});
    else
      graph->signatures[slot] = node;
    if (egraph_same(graph, vertex(graph, call->function)->argument, call->argument) &&
        builtin_of(call->term) == BUILTIN_EQUAL)
      changed |= merge(graph, (Merge){node, TRUE_NODE, LINK_REFLEXIVE, NULL});
  }
  return changed;
}

void egraph_close(Egraph *graph, Theorems *consequences) {
  Kernel *kernel = graph->kernel;
  while (graph->applied < graph->given.count) merge(graph, graph->given.items[graph->applied++]);
  while (!egraph_same(graph, TRUE_NODE, FALSE_NODE) && sweep(graph)) continue;
  if (egraph_same(graph, TRUE_NODE, FALSE_NODE)) {
    VECTOR_PUSH(kernel->arena, consequences,
                derive_from_equals_true(kernel, egraph_explain(graph, FALSE_NODE, TRUE_NODE)));
    return;
  }
  for (size_t i = 0; i < graph->clashes.count; i++) {
    Merge clash = graph->clashes.items[i];
    if (is_congruent(graph, vertex(graph, clash.first), vertex(graph, clash.second))) continue;
    const Theorem *equation = egraph_explain(graph, clash.first, clash.second);
    VECTOR_PUSH(kernel->arena, consequences,
                theorem_convert(kernel, convert_reduce(kernel, theorem_conclusion(equation)), equation));
  }
  graph->clashes.count = 0;
}

/* ---- Proofs ---- */

static const Theorem *prove_link(Egraph *graph, Merge edge) {
  Kernel *kernel = graph->kernel;
  const Vertex *first = vertex(graph, edge.first);
  const Vertex *second = vertex(graph, edge.second);
  switch (edge.link) {
  case LINK_HOLDS: return derive_equals_true(kernel, edge.theorem);
  case LINK_FAILS: return derive_equals_false(kernel, edge.theorem);
  case LINK_REFLEXIVE:
    return derive_equals_true(
        kernel, egraph_explain(graph, vertex(graph, first->function)->argument, first->argument));
  case LINK_CONGRUENCE:
    return theorem_congruence(kernel, egraph_explain(graph, first->function, second->function),
                              egraph_explain(graph, first->argument, second->argument));
  default: return edge.theorem;
  }
}

/* |- node = its parent. The proof of the edge is kept. */
static const Theorem *step_up(Egraph *graph, NodeId node) {
  Merge *edge = &vertex(graph, node)->edge;
  if (edge->link != LINK_EQUATION) {
    budget_descend(graph->kernel->arena->budget);
    edge->theorem = prove_link(graph, *edge);
    edge->link = LINK_EQUATION;
    budget_ascend(graph->kernel->arena->budget);
  }
  return edge->first == node ? edge->theorem : theorem_symm(graph->kernel, edge->theorem);
}

static size_t height_of(const Egraph *graph, NodeId node) {
  size_t height = 0;
  while ((node = vertex(graph, node)->parent) != NO_NODE) height++;
  return height;
}

const Theorem *egraph_explain(Egraph *graph, NodeId first, NodeId second) {
  Kernel *kernel = graph->kernel;
  if (first == second) return theorem_refl(kernel, vertex(graph, first)->term);
  NodeId ends[] = {first, second};
  size_t heights[] = {height_of(graph, first), height_of(graph, second)};
  const Theorem *paths[] = {NULL, NULL};
  while (ends[0] != ends[1]) {
    size_t side = heights[0] < heights[1];
    paths[side] = convert_then(kernel, paths[side], step_up(graph, ends[side]));
    ends[side] = vertex(graph, ends[side])->parent;
    heights[side]--;
  }
  return convert_then(kernel, paths[0], theorem_symm(kernel, paths[1]));
}

static bool is_linear(const Term *term) {
  Builtin builtin = builtin_of(term);
  return builtin == BUILTIN_ADD || builtin == BUILTIN_SUBTRACT || builtin == BUILTIN_NEGATE ||
         builtin == BUILTIN_TO_REAL;
}

void egraph_numeric_equations(Egraph *graph, Theorems *equations) {
  for (NodeId node = 0; node < graph->nodes.count; node++) {
    const Vertex *member = vertex(graph, node);
    if (member->parent == NO_NODE || !type_is_numeric(member->term->type)) continue;
    const Vertex *parent = vertex(graph, member->parent);
    if (is_congruent(graph, member, parent) && !(is_linear(member->term) && is_linear(parent->term)))
      VECTOR_PUSH(graph->kernel->arena, equations, step_up(graph, node));
  }
}
