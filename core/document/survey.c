#include "document/survey.h"

#include "document/study.h"

static bool elaborate(Survey *survey, SurveyItem *item, const atomic_bool *cancelled) {
  if (survey->elaborated == survey->quota || atomic_load(cancelled)) return false;
  Study *study = study_create(survey->setting, item->source, false, cancelled);
  bool finished = study_run_header(study);
  if (finished) {
    header_release(item->header);
    item->header = study_take_header(study);
    survey->elaborated += item->header->binding_count > 0;
  }
  study_destroy(study);
  return finished;
}

void survey_run(Survey *survey, const atomic_bool *cancelled) {
  Table *table = survey->setting.table =
      survey->patched ? table_patch(survey->patched, survey->window) : table_create();
  for (; survey->done < survey->count && !survey->needs_whole_table; survey->done++) {
    size_t place = survey->setting.place = survey->window.first + survey->done;
    SurveyItem *item = &survey->items[survey->done];
    bool is_right = survey->done < survey->trusted ||
                    (item->header && table_confirms(table, place, &item->header->findings));
    if (!is_right && !elaborate(survey, item, cancelled)) return;
    if (item->imported) table_import(table, place, item->imported, survey->setting.is_private_file);
    bool is_too_large = survey->patched && item->header->binding_count > TABLE_PATCH_LIMIT;
    if (!is_too_large) table_declare(table, place, item->header);
    survey->needs_whole_table = is_too_large || (survey->patched && table->clashes.count > 0);
  }
}

void survey_release(Survey *survey) {
  for (size_t i = 0; i < survey->count; i++) {
    source_release(survey->items[i].source);
    header_release(survey->items[i].header);
    table_release(survey->items[i].imported);
  }
  free(survey->items);
  table_release(survey->setting.table);
  table_release(survey->patched);
}
