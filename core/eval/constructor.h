/* constructor.h: lists, options and datatypes among the values of programs, as programs/constructors.amy
 * encodes them: the pair of a tag and the fields. */
#ifndef EVAL_CONSTRUCTOR_H
#define EVAL_CONSTRUCTOR_H

#include "eval/interpret.h"

/* The tags that the library fixes. */
typedef enum Tag { TAG_NIL, TAG_CONS, TAG_NONE, TAG_SOME, TAG_ARRAY } Tag;

const Value *tag_make(Store *store, Tag tag);
bool has_tag(const Value *value, Tag tag);

/* The constructor that made the value, with its fields in `fields`. NULL if it is none that is in scope. */
const Constant *constructor_decode(Interpreter *interpreter, const Value *value, Values *fields);

/* ---- The same encoding in a `val` of the logic ---- */

const Value *val_tagged(Interpreter *interpreter, Tag tag, const Value *fields);

/* The `t` of `VTag t`, or NULL. */
const Number *val_tag(Interpreter *interpreter, const Value *value);

/* Whether an `expr` is a `match`, or the name for the matched value in its rows. */
bool is_match(Interpreter *interpreter, const Value *expression);
bool is_matched_value(Interpreter *interpreter, const Value *expression);

const Value *val_array(Interpreter *interpreter, Values locations);

/* Pushes the locations of an array. False if the value is none. */
bool val_locations(Interpreter *interpreter, const Value *value, Values *locations);

#endif
