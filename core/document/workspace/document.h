/* document.h: one file, as a list of units. Its other state is in five parts, one for each concern. */
#ifndef DOCUMENT_WORKSPACE_DOCUMENT_H
#define DOCUMENT_WORKSPACE_DOCUMENT_H

#include "document/text/buffer.h"
#include "document/text/disk.h"
#include "document/workspace/unit.h"

enum { NOTIFY_FRACTION = 16, STALE_KEY_LIMIT = 32 };

typedef struct Report Report;

/* Where the text comes from. */
typedef struct DocumentFile {
  char *path;     /* Canonical; NULL if it has none. */
  bool is_open;   /* By the caller; otherwise it is here only while it is imported. */
  bool is_buffer; /* Its text comes from the caller, and not from the disk. */
  FileStamp stamp;
  bool is_stale;      /* See amy_document_set_stale. */
  bool is_shadowed;   /* Importers see another document with its path. */
  uint64_t edit_time; /* Of two buffers with one path, importers see the one that was edited last. */
} DocumentFile;

/* The text, and how much of it must be split into units again. */
typedef struct DocumentText {
  Buffer *buffer;
  bool is_edited;                        /* Since it was last split; then */
  size_t untouched_head, untouched_tail; /* this many bytes at either end are as they were. */
  size_t split_length;                   /* Of the text that was split. */
  uint32_t longest_reach;                /* That a unit has ever had. */
  const char *excess;                    /* The limit that it is past, or NULL. Then there are no units. */
} DocumentText;

/* The names that the units see. An edit that changes a header lowers `valid_count`, and a header pass raises
 * it again. An edit that changes only a proof leaves all of this alone. */
typedef struct DocumentScope {
  Table *table;
  size_t valid_count;  /* The table is right for this many units, from the first. */
  size_t intact_tail;  /* This many units at the end are still those that the table ends with. */
  bool is_complete;    /* It is right for all of them, so importers may use it. */
  uint64_t generation; /* Goes up when that stops being so. */
  bool needs_whole_table;
  size_t stale_key_count;
  BloomKey stale_keys[STALE_KEY_LIMIT]; /* Changed since the results in the tail were confirmed. */

  bool is_library, is_private;
  bool is_foreign_library; /* It is a `#library` file, but it or an import differs from the checker's own. */
} DocumentScope;

/* The work that is left, and where to take it up. */
typedef struct DocumentSchedule {
  AmyJob *header_job;
  size_t bodies_needed, searches_needed;
  size_t cursor, search_place;
  struct {
    bool is_set;
    size_t center, low, high; /* No unit from `low` up to `high` is waiting for a worker. */
  } frontier;
  bool serves_focus; /* It is the focus, or an import of it. Only the scheduler keeps this current. */
  bool is_busy;      /* It or an import is still being checked. */
} DocumentSchedule;

/* How a document stood at the last amy_theorem_changes. */
typedef struct Published {
  size_t theorem_count, line_count;
  size_t head, tail; /* This many units at either end have not been split again since. */
} Published;

/* What the caller has been told, and is still to be told. */
typedef struct DocumentReporting {
  Arena arena;          /* Holds the report. */
  Report *report;       /* NULL until someone asks. */
  bool is_dirty;        /* The report is out of date. */
  bool should_notify;   /* The caller should hear of that. */
  bool is_changed;      /* amy_next_changed owes it. */
  size_t quiet_results; /* Since the caller was last notified. */
  size_t theorem_count, diagnosed_units;
  Published published;
} DocumentReporting;

struct AmyDocument {
  AmyWorkspace *workspace;
  void *tag;
  Units units, imports;
  Units sets[UNIT_SET_COUNT]; /* In no order. */

  DocumentFile file;
  DocumentText text;
  DocumentScope scope;
  DocumentSchedule schedule;
  DocumentReporting reporting;
};

/* A NUL follows it. */
static inline Slice document_text(const AmyDocument *document) {
  return (Slice){document->text.buffer->text.items, document->text.buffer->text.count};
}

/* NULL only if there is none. */
Unit *document_unit_at(const AmyDocument *document, size_t offset);

size_t document_line_of(const AmyDocument *document, size_t offset); /* From 1. */
Setting document_setting(const AmyDocument *document, size_t place);

/* As the end of the document would write it, which may be `M.x`. */
const char *document_name_of(Arena *arena, const AmyDocument *document, const Entity *entity);

void document_set_cursor(AmyDocument *document, size_t offset);
bool unit_is_at_cursor(const AmyDocument *document, const Unit *unit);

/* Notes that its results have changed. */
void document_mark_dirty(AmyDocument *document, bool should_notify);

void unit_set_membership(AmyDocument *document, UnitSet set, Unit *unit, bool is_member);
void unit_set_clear(AmyDocument *document, UnitSet set);

/* A copy, in the order of the text. */
Units unit_set_sorted(Arena *arena, const AmyDocument *document, UnitSet set);

#endif
