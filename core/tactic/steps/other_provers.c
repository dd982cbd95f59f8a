/* other_provers.c: the tactics of Lean, Rocq and Iris, for people who type them out of habit. */
#include "tactic/steps/step.h"

static const struct {
  const char *words; /* With a space before and after each. */
  const char *steps;
} COUNTERPARTS[] = {
    {" intros rintro iIntros iStartProof ", "`intro`"},
    {" obtain rcases iDestruct iPure ", "`destruct`"},
    {" case by_cases split_ifs inversion ", "`cases`"},
    {" rw rwa erw iRewrite ", "`rewrite`"},
    {" rfl reflexivity trivial assumption iAssumption done easy tauto aesop grind decide eauto congruence ",
     "`auto`"},
    {" omega lia nia lra nra linarith nlinarith positivity ", "`arith`"},
    {" simpl cbn dsimp simp_all simpa norm_num field_simp ring_nf ", "`simp`"},
    {" constructor econstructor ", "`split`, or `apply` with a rule of an inductive predicate"},
    {" iSplit iSplitL iSplitR ", "`split`"},
    {" use exists exist eexists iExists ", "`witness`"},
    {" assert pose suffices specialize iAssert iPoseProof iSpecialize ", "`have`"},
    {" refine eapply iApply wp_apply ", "`apply`"},
    {" iExact ", "`exact`"},
    {" iFrame ", "`frame`"},
    {" iLeft ", "`left`"},
    {" iRight ", "`right`"},
    {" iModIntro ", "`modal`"},
    {" iMod ", "`destruct H as >K`"},
    {" iClear ", "`clear`"},
    {" iRevert ", "`revert`"},
    {" generalize generalise ", "`set x := t with _` for a term, or `revert` for a variable"},
    {" remember let define ", "`set x := t`"},
    {" choice skolem skolemize ", "`choose f h using c`"},
    {" iInduction ", "`induction`"},
    {" iLöb ", "`induction`, as there is no Löb rule"},
    {" wp_pure wp_pures wp_lam wp_rec wp_let wp_seq wp_if wp_op wp_alloc wp_load wp_store ", "`wp`"},
    {" wp_bind ", "`bind`"},
    {" exfalso by_contra iExFalso ", "`contradiction`"},
    {" funext extensionality ", "`ext`"},
    {" admit ", "`sorry`"},
};

const char *foreign_step_counterpart(const char *word) {
  size_t length = strlen(word);
  for (size_t i = 0; length && i < sizeof COUNTERPARTS / sizeof *COUNTERPARTS; i++)
    for (const char *at = COUNTERPARTS[i].words; (at = strstr(at + 1, word));)
      if (at[-1] == ' ' && at[length] == ' ') return COUNTERPARTS[i].steps;
  return NULL;
}
