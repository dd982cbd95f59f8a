/* editor.h: what the language server needs beyond amaryllis.h. Unlike that header, it promises nothing to
 * other programs. Every call is for the owner's thread, and none elaborates: they read what jobs have left.
 * Lists live in the caller's arena, and may borrow from the workspace until it next changes. */
#ifndef EDITOR_H
#define EDITOR_H

#include "amaryllis.h"
#include "base/arena.h"

#include <stdint.h>

#define EDITOR_EVERYTHING ((AmyRange){0, SIZE_MAX})

/* Has results record what their names mean. Call it before opening a document. */
void editor_enable(AmyWorkspace *workspace);

/* Makes a running job return soon, and free its memory. Once it is finished, its work is handed out again. */
void editor_interrupt(AmyJob *job);

/* Whether the declarations in the range have been checked. If not, they are the next to be. */
bool editor_is_ready(AmyDocument *document, AmyRange range);

/* Goes up when its names may have come to mean something else. */
uint64_t editor_generation(const AmyDocument *document);

/* Canonical; NULL if it has none. */
const char *editor_path(const AmyDocument *document);
bool editor_has_open(AmyWorkspace *workspace, const char *path);

/* The paths of its imports as they are written, or "" for one that has none yet; NULL past the last. Unlike
 * most calls, it leaves lists of results valid. */
const char *editor_import(Arena *arena, const AmyDocument *document, size_t index);

/* Whether it imports the other, directly or not. */
bool editor_depends_on(AmyDocument *document, const AmyDocument *other);

/* The goal that the message of this entry of amy_diagnostics ends with, or NULL. */
const char *editor_diagnostic_goal(AmyDocument *document, size_t index);

/* ---- Names ---- */

typedef enum NameKind {
  NAME_UNKNOWN,
  NAME_TYPE,
  NAME_CONSTRUCTOR,
  NAME_DEFINITION,
  NAME_PROGRAM,
  NAME_THEOREM,
  NAME_VARIABLE,
  NAME_HYPOTHESIS,
  NAME_STEP,
  NAME_KEYWORD,
  NAME_ALIAS, /* Of an import. */
} NameKind;

typedef struct EditorName {
  AmyRange range;
  NameKind kind;
  bool is_binder, is_random, is_in_library;
} EditorName;

typedef VECTOR(EditorName) EditorNames;

/* Those to colour, in the declarations that the range touches. */
EditorNames editor_names(Arena *arena, AmyDocument *document, AmyRange range);

typedef struct EditorHint {
  size_t offset;
  const char *text;
  bool is_type; /* Of the binder before it; otherwise the result of a command. */
} EditorHint;

typedef VECTOR(EditorHint) EditorHints;

EditorHints editor_hints(Arena *arena, AmyDocument *document, AmyRange range);

/* ---- Finding places ---- */

typedef struct EditorPlace {
  AmyDocument *document; /* NULL in the library. */
  AmyRange range;
  bool is_binder;
} EditorPlace;

typedef struct EditorFile {
  const char *name, *text;
} EditorFile;

/* The source of the library; the name is NULL past the last file. */
EditorFile editor_library_file(const AmyWorkspace *workspace, size_t index);

typedef struct EditorTarget {
  bool found;
  AmyRange name;            /* As it is written at the offset. */
  bool is_local;            /* It means nothing outside its declaration. */
  EditorPlace definition;   /* Of an import, the start of its file. */
  const char *library_file; /* If that is in the library, it is here. */
  AmyPosition library_start, library_end;
} EditorTarget;

/* The name at or just before the offset, or the path of an import. */
EditorTarget editor_target(Arena *arena, AmyDocument *document, size_t offset, AmyEncoding encoding);

typedef struct EditorPlaces {
  EditorPlace *items; /* Those of one document are together, and in order. */
  size_t count, capacity;
  bool is_waiting;       /* For checking to get further: ask again after the next job. */
  const char *objection; /* To a rename. */
} EditorPlaces;

/* Where that name is written: in this document, or in all that the workspace holds. */
EditorPlaces editor_references(Arena *arena, AmyDocument *document, size_t offset, bool everywhere);

/* The places to write `new_name` at. With NULL, only says whether anything rules out every new name. */
EditorPlaces editor_rename(Arena *arena, AmyDocument *document, size_t offset, const char *new_name);

/* ---- Structure, which needs no checking ---- */

typedef struct EditorSymbol {
  const char *name;
  NameKind kind;
  AmyRange range, name_range;
} EditorSymbol;

typedef VECTOR(EditorSymbol) EditorSymbols;

/* A constructor follows its type, and lies within its range. */
EditorSymbols editor_symbols(Arena *arena, AmyDocument *document);

typedef struct EditorFold {
  size_t first_line, last_line;
  bool is_comment;
} EditorFold;

typedef VECTOR(EditorFold) EditorFolds;

EditorFolds editor_folds(Arena *arena, AmyDocument *document);

typedef enum EditorSpotKind {
  SPOT_CODE,
  SPOT_MEMBER, /* Just after the dot of `M.`. */
  SPOT_PROSE,
  SPOT_IMPORT_PATH,
  SPOT_ATTRIBUTE,
  SPOT_DECLARATION_START
} EditorSpotKind;

typedef struct EditorSpot {
  EditorSpotKind kind;
  size_t start; /* Of the word or the path that ends at the offset. */
} EditorSpot;

/* What is being typed at the offset. */
EditorSpot editor_spot(AmyDocument *document, size_t offset);

/* The attributes that hand a theorem to the steps, without their `@`; NULL past the last. */
const char *editor_attribute(size_t index, const char **summary);

/* The keywords that start declarations; NULL past the last. */
const char *editor_declaration_keyword(size_t index);

typedef struct EditorAbbreviation {
  const char *typed, *symbol; /* The first starts with its backslash, and is NULL past the last entry. */
} EditorAbbreviation;

EditorAbbreviation editor_abbreviation(size_t index);

/* ---- Questions for a worker ---- */

typedef enum EditorQuestion {
  EDITOR_ASK_NOTHING,
  EDITOR_ASK_COMPLETIONS, /* At the start of a word; the argument is as much of it as is typed. */
  EDITOR_ASK_ACTIONS,     /* For the line. */
  EDITOR_ASK_SEARCH,      /* Among the theorems in scope; the argument is a pattern or words. */
  EDITOR_ASK_TRACE,       /* Of a step on the line. The argument is NULL, or for tests a rule of `auto` to do
                             without. */
} EditorQuestion;

typedef struct EditorEdit {
  AmyRange range; /* Counts from the start of the answer's range. */
  const char *text;
} EditorEdit;

/* A completion, an action, or a theorem that was found. */
typedef struct EditorOffer {
  const char *label;
  NameKind kind;
  const char *detail, *doc_comment; /* May be NULL. */
  const void *home;                 /* The header whose doc comment it has, if that is the user's. */
  bool is_preferred;
  VECTOR(EditorEdit) edits; /* Of an action, in order. */
} EditorOffer;

typedef struct EditorLemmas {
  const char *const *items;
  size_t count;
} EditorLemmas;

/* A rule, a goal, or else the number of lines that are left out. docs/protocol.md describes the fields. */
typedef struct EditorTraceLine {
  size_t depth, omitted;
  const char *result, *rule;
  EditorLemmas lemmas;
  const char *reason, *conclusion, *assumed;
} EditorTraceLine;

typedef struct EditorTrace {
  AmyRange step; /* Counts from the start of the answer's range. */
  bool succeeded;
  const char *message; /* Of a failure, or NULL. */
  EditorLemmas lemmas;
  VECTOR(EditorTraceLine) lines;
  const char *rendered;
} EditorTrace;

typedef struct EditorOffers {
  EditorOffer *items; /* The best first. */
  size_t count, capacity;
  bool is_cut_short;
  const char *problem;      /* With the argument. */
  const EditorTrace *trace; /* If one was asked for, and a step ran there. */
} EditorOffers;

/* As amy_ask. The answer has only a range, and editor_offers gives the rest. */
void editor_ask(AmyDocument *document, EditorQuestion question, size_t offset, const char *argument,
                void *tag);
bool editor_was_asked(const AmyAnswer *answer);
EditorOffers editor_offers(Arena *arena, const AmyAnswer *answer);

/* Starts no more work for the query with this tag, from editor_ask or amy_ask. It gets an empty answer. */
void editor_withdraw(AmyWorkspace *workspace, const void *tag);

/* 0 if `name` starts with `typed`, more for a looser match, and EDITOR_NO_MATCH for none. */
enum { EDITOR_NO_MATCH = 4 };
int editor_match(const char *typed, const char *name);

#endif
