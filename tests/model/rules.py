"""The rules that core/library/model proves."""

import re

# The paper's model has no credits, and no coin that the program does not toss. It does not print the last three.
NOT_IN_THE_PAPER = re.compile(r"(error|credit)_\w+|give_up|ghost_coin|wp_pure_back|wp_evaluates|dist_joint_from")

# These hold in the paper's model too.
PAPER_RULES = """
    entails_refl entails_trans entails_antisym
    pure_intro pure_elim conj_intro conj_elim_left conj_elim_right disj_intro_left disj_intro_right
    disj_elim impl_intro impl_elim for_all_intro for_all_elim there_exists_intro there_exists_elim
    sep_mono sep_comm sep_assoc emp_sep wand_intro wand_elim
    box_mono box_elim box_idem box_forall box_exists box_emp box_conj_sep
    upd_intro upd_mono upd_trans upd_frame upd_pure
    frameable_mono frameable_elim frameable_idem frameable_forall frameable_exists frameable_sep
    box_frameable dist_frameable points_to_frameable cond_frameable
    dist_sure dist_const dist_unique sure_box sure_mono sure_sep
    c_mono c_intro c_rv c_dirac c_fuse c_skolem c_bind c_pure c_frame c_upd_swap c_transf
    dist_convex points_to_convex points_to_sure points_to_distinct
    own_op own_sure own_frameable own_convex own_core own_valid own_alloc own_update
    wp_value wp_mono upd_wp wp_upd wp_as_eq wp_alloc wp_load wp_store wp_sample wp_pure wp_bind c_wp_swap
    points_to_all_nil points_to_all_single points_to_all_append points_to_all_proper points_to_all_frameable
    points_to_all_convex pure_pointwise sure_pointwise points_to_pointwise points_to_all_pointwise exists_pointwise
    sep_pointwise wp_each_program
""".split()
