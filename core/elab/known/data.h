/* data.h: lists, options and users' datatypes as values of programs; see library/programs/constructors.amy.
 *
 * A *coercion* is the constant that turns one such type into `val`. It takes an embedding for each parameter
 * that the fields use. An *embedding* is any term of type `T -> val` that notation inserts. */
#ifndef ELAB_KNOWN_DATA_H
#define ELAB_KNOWN_DATA_H

#include "elab/known/known.h"
#include "kernel/compute.h"

/* What a `match` in a program calls the value that it matches. No user can write it. */
#define MATCHED_NAME "%match"

/* The hint keys of a user's datatype and of its coercion, by the name of the type. */
const char *datatype_key(Arena *arena, const char *name);
const char *coercion_key(Arena *arena, const char *name);

/* ---- Constructors. These take NULL. ---- */

bool is_user_datatype(Theory *theory, const TypeFormer *former);

/* Whether programs can write it. */
bool is_data_constructor(Theory *theory, const Constant *constant);
const Number *constructor_tag(Theory *theory, const Constant *constructor);

/* NULL if no constructor in scope has the tag. */
const Constant *tag_constructor(Theory *theory, const Number *tag);

/* ---- Coercions ---- */

/* NULL if the type has none. */
const Constant *coercion_of(Theory *theory, const TypeFormer *former);
bool is_coercion(Theory *theory, const Constant *constant);
bool coercion_uses_parameter(const Constant *coercion, size_t index);

/* NULL if the type does not coerce. */
const Term *embedding_of_type(Theory *theory, const Type *type);

/* The same, but each of `given` is the embedding of its own domain. */
const Term *embedding_given(Theory *theory, Terms given, const Type *type);

/* ---- Values ---- */

/* `VData tag fields`, for `values` as the fields of `constructor`. */
const Term *data_value(Theory *theory, const Constant *constructor, Terms values);

/* A guess at the `x` with `embedding x = value`, or NULL. prove_same_value can confirm it. */
const Term *value_preimage(Theory *theory, const Term *embedding, const Term *value);

/* A `VData` as a coerced term, if its fields tell the type; else the value as it is. */
const Term *value_as_coerced(Theory *theory, const Term *value);

/* |- left = right, if the two compute to the same term; else NULL. */
const Theorem *prove_by_computing(Kernel *kernel, const Term *left, const Term *right, UnfoldFilter *filter,
                                  void *context);

/* |- left = right, if the two differ only in how coercions are written; else NULL. */
const Theorem *prove_same_value(Theory *theory, const Term *left, const Term *right);

/* |- value = a `VData` or a `VPair`, if it is a coerced constructor or pair; else NULL. */
const Theorem *open_coerced(Theory *theory, const Term *value);

/* What has to be split on before the constructor of a value shows: the `x` of a coerced `x`, or the condition
 * of an `if`. NULL if there is no such thing. */
const Term *undecided_part(Theory *theory, const Term *value);

/* Whether it plainly is a value of one kind, as against an unknown `val`. */
bool is_evident_value(Theory *theory, const Term *value);

/* ---- Patterns ---- */

/* The pattern of pairs that has one name, where `part path` looks. */
const Term *pattern_of_path(Theory *theory, const Term *path);

/* |- part_of path value = Some part, or NULL. A coerced pair is then written as a pair of values. */
const Theorem *prove_part(Theory *theory, const Term *path, const Term *value, const Term *part);

#endif
