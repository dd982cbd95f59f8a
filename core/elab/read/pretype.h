/* pretype.h: the state of one inference, and its types, which unification fills in place.
 * Private to the elaborator. After an error everything still returns a usable value, and nothing is built. */
#ifndef ELAB_READ_PRETYPE_H
#define ELAB_READ_PRETYPE_H

#include "base/map.h"
#include "elab/elab.h"
#include "syntax/tree.h"

typedef struct Coercion Coercion;
typedef struct PreTerm PreTerm;
typedef struct PreType PreType;
typedef struct Variable Variable;

/* The types that coercions connect, as bits so that a set of them is a number. */
typedef enum Sort {
  SORT_OPEN = 0,
  SORT_LITERAL = 1 << 0, /* An `int` that says nothing about its neighbours: the 1 of `x + 1`. */
  SORT_INT = 1 << 1,
  SORT_REAL = 1 << 2,
  SORT_BOOL = 1 << 3,
  SORT_UNIT = 1 << 4,
  SORT_LOC = 1 << 5,
  SORT_PAIR = 1 << 6,
  SORT_VAL = 1 << 7,
  SORT_PROP = 1 << 8,
  SORT_OTHER = 1 << 9,
  SORTS_NUMERIC = SORT_LITERAL | SORT_INT | SORT_REAL,
} Sort;

/* What an open type may become. */
typedef enum Demand { DEMAND_NONE, DEMAND_NUMBER, DEMAND_TRUTH /* bool or prop */ } Demand;

/* What the pending coercions say about an open type. The solver renews it in every round. */
typedef struct Bounds {
  uint16_t below, above; /* The sorts that flow into it, and that it flows into. */
  uint16_t peers;        /* The sorts that it is compared or combined with. */
  uint16_t first_number; /* SORT_INT or SORT_REAL, by the first use that tells. */
  uint32_t first_offset;
  bool is_target, may_be_random, must_be_fixed, is_bias;
} Bounds;

/* A former with arguments, a rigid variable, or else open. */
struct PreType {
  PreType *link; /* What an open type was unified with. */
  const TypeFormer *former;
  const Type *exported; /* For a rigid variable, always set. */
  const Type *unknown;  /* The caller's unknown that an open type stands for. */
  bool is_literal;
  bool is_default; /* An `int` that nothing asked for. */
  Demand demand;
  Bounds bounds;
  PreType *arguments[];
};

typedef struct TypeStandIn {
  const Type *variable;
  PreType *type;
} TypeStandIn;

typedef VECTOR(TypeStandIn) TypeStandIns;

/* A mention whose meaning is not final before the end. */
typedef struct Use {
  Span span;
  Variable *variable;
  PreTerm *term; /* Or else a local or a built-in constant. */
} Use;

/* A slip that is warned about if a type turns out to be an `rv`, or not to be one. */
typedef struct Suspect {
  PreType *type;
  bool if_random;
  Span span;
  const char *message;
  Fix fix;
} Suspect;

/* What becomes of a type that inference leaves open. */
typedef enum Leftover { LEFTOVER_ERROR, LEFTOVER_UNKNOWN, LEFTOVER_GENERALISE } Leftover;

/* A datatype while its declaration is read. */
typedef struct PendingType {
  const Member *member;
  const Type *self;
  VECTOR(Span) uses;
} PendingType;

typedef struct Inference {
  Elaborator *elaborator;
  Theory *theory;
  Kernel *kernel;
  Arena *arena;
  Leftover leftover;
  bool failed;

  const Local *locals;
  TextMap term_names, program_names; /* To the innermost Variable. */
  VECTOR(Variable *) in_scope, capitalised;
  Variable *outcome; /* Of the random position that is being read, or NULL. */
  PendingType *pending_types;
  size_t pending_type_count;

  VECTOR(Coercion *) pending;
  bool applies_outcomes; /* Whatever is still open in a random position is now read at the outcome. */
  VECTOR(Suspect) suspects;

  TypeStandIns unknowns;
  TextMap type_names; /* The type variables that are taken. */
  size_t next_type_name;
  VECTOR(Use) uses;
  size_t first_mention;
  Map reported; /* The places that have an error. */
  VECTOR(PreTerm *) recursive_calls;
  bool reads_bias; /* The names in a program are what `sample` is given. */

  /* For the lints. */
  uint32_t premise_depth;    /* How many left sides of `->`, `-*` and `|-` hold what is being read. */
  VECTOR(Variable *) hiders; /* Those that hide another variable. */
  VECTOR(Variable *) pattern_variables;
  VECTOR(PreTerm *) wholes; /* What has been built: of a theorem, its hypotheses and then its conclusion. */
} Inference;

Inference inference_start(Elaborator *elaborator, const Local *locals, Leftover leftover);

/* Only the first error is reported, and after it only unknown names: the rest may follow from it. */
void inference_fail(Inference *inference, const char *code, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Reports an "unknown-name" with its kind and its subject. */
void inference_fail_unknown(Inference *inference, DiagnosticKind kind, const Node *name, const char *message);

/* A warning about text that type-checks. The library means what it says. Without a `code`, that is "slip". */
void inference_warn_as(Inference *inference, const char *code, Fix fix, Span span, const char *format, ...)
    PRINTF_LIKE(5, 6);
void inference_warn(Inference *inference, Fix fix, Span span, const char *format, ...) PRINTF_LIKE(4, 5);

/* NULL, and an error, in a library file that comes before the name. */
const Entity *inference_require(Inference *inference, KnownName name, Span span);

PreType *pretype_open(Inference *inference, Demand demand);
PreType *pretype_basic(Inference *inference, BasicType basic);
PreType *pretype_function(Inference *inference, PreType *domain, PreType *range);

/* The caller fills the arguments. */
PreType *pretype_of_former(Inference *inference, const TypeFormer *former);

/* A library type with open arguments. */
PreType *pretype_known(Inference *inference, KnownName name, Span span);
PreType *pretype_random(Inference *inference, PreType *value, Span span);

/* Keeps type variables rigid, and opens unknowns. */
PreType *pretype_import(Inference *inference, const Type *type);

/* Opens every type variable afresh. */
PreType *pretype_instantiate(Inference *inference, const Type *type);

PreType *pretype_resolve(PreType *type);
bool pretype_is_open(PreType *type);
bool pretype_is_function(PreType *type);
bool pretype_is(Inference *inference, PreType *type, KnownName name);
bool pretype_is_random(Inference *inference, PreType *type);
Sort pretype_sort(Inference *inference, PreType *type);

/* Whether the type meets the demand; an open one takes it on. */
bool pretype_demand(Inference *inference, PreType *type, Demand demand);

/* A failure may leave parts of the two unified. */
bool pretype_unify(Inference *inference, PreType *left, PreType *right);

/* Unifies, or reports a type error. */
void pretype_expect(Inference *inference, PreType *expected, PreType *found, Span span);

/* Closes what is open, as `leftover` says. NULL after an error. */
const Type *pretype_export(Inference *inference, PreType *type, Span span);

/* For a message: "`list int`", or "a number". */
const char *pretype_describe(Inference *inference, PreType *type);

/* The type that `node` spells. */
PreType *annotation_read(Inference *inference, const Node *node);

/* What tells a variable from a hypothesis: `node` has a type's form, and no name in it is only a term's. */
bool annotation_is_type(Inference *inference, const Node *node);

void mention_entity(Elaborator *elaborator, Span span, const Entity *entity);

#endif
