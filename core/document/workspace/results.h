/* results.h: giving a unit its results and taking them away, with the document's counts and sets kept in
 * step. */
#ifndef DOCUMENT_WORKSPACE_RESULTS_H
#define DOCUMENT_WORKSPACE_RESULTS_H

#include "document/workspace/document.h"

/* These take over the caller's reference. */
void unit_set_header(AmyDocument *document, Unit *unit, Header *header);
void unit_set_body(AmyDocument *document, Unit *unit, Body *body);

void unit_set_needs_body(AmyDocument *document, Unit *unit, bool needs_body);
void unit_forget_results(AmyDocument *document, Unit *unit);

/* Follows every change to the results that it holds. */
void unit_sum_up_results(AmyDocument *document, Unit *unit);

void unit_mark_status_changed(AmyDocument *document, Unit *unit);

SearchAims unit_search_aims_left(const AmyDocument *document, const Unit *unit);

/* Notes whether there are any. */
void unit_review_search(AmyDocument *document, Unit *unit);

/* Has the search run again if the document's table gives it other answers now. */
void unit_confirm_search(AmyDocument *document, Unit *unit);

/* Notes that the scope may have changed for the units from `place` on. The last `intact_tail` of them are
 * the ones that were last before. */
void document_invalidate(AmyDocument *document, size_t place, size_t intact_tail);

#endif
