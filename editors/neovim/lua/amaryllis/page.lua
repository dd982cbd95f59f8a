-- Lays out goals and messages as lines of text. Knows nothing of windows or the server.
local M = {}

---@class amaryllis.Hypothesis
---@field name string
---@field text string
---@field changed? boolean

---@class amaryllis.Goal
---@field variables? amaryllis.Hypothesis[]
---@field pure amaryllis.Hypothesis[]
---@field persistent amaryllis.Hypothesis[]
---@field spatial amaryllis.Hypothesis[]
---@field conditioned { text: string, distribution: string }[]
---@field conclusion string

---@class amaryllis.Answer
---@field goals amaryllis.Goal[]
---@field rendered string

---@class amaryllis.Page
---@field lines string[]
---@field highlights table<integer, string> The group of a whole line, by its number.
---@field folds { first: integer, last: integer, summary: string }[] One for each goal after the first.
---@field focus { first: integer, last: integer } The lines to keep in sight; the first matters most.

local SEVERITY_GROUPS = { "DiagnosticError", "DiagnosticWarn", "DiagnosticInfo", "DiagnosticHint" }

---@param page amaryllis.Page
---@param text string Perhaps of several lines.
---@param group? string
---@param prefix? string Of the first line.
---@param later_prefix? string
local function add(page, text, group, prefix, later_prefix)
  for index, line in ipairs(vim.split(text, "\n", { plain = true })) do
    table.insert(page.lines, (index > 1 and later_prefix or prefix or "") .. line)
    page.highlights[#page.lines] = group
  end
end

---@param variables amaryllis.Hypothesis[]
---@return amaryllis.Hypothesis[] # With neighbours of one type on one line.
local function merged(variables)
  local lines = {}
  for _, variable in ipairs(variables) do
    local last = lines[#lines]
    if last and last.text == variable.text and last.changed == variable.changed then
      last.name = last.name .. " " .. variable.name
    else
      table.insert(lines, vim.deepcopy(variable))
    end
  end
  return lines
end

---@param page amaryllis.Page
---@param heading? string
---@param hypotheses amaryllis.Hypothesis[]
local function add_hypotheses(page, heading, hypotheses)
  if heading and #hypotheses > 0 then
    add(page, heading, "AmaryllisGroup")
  end
  for _, hypothesis in ipairs(hypotheses) do
    local group = hypothesis.changed and "AmaryllisChanged" or nil
    add(page, hypothesis.name .. " : " .. hypothesis.text, group, "  ", "      ")
  end
end

---@param page amaryllis.Page
---@param goal amaryllis.Goal
---@param title string
---@return integer # The line on which the conclusion starts.
local function add_goal(page, goal, title)
  add(page, title, "AmaryllisTitle")
  add_hypotheses(page, nil, merged(goal.variables or {}))
  add_hypotheses(page, nil, goal.pure)
  if #goal.conditioned > 0 then
    add(page, "conditioned on", "AmaryllisGroup")
  end
  for _, condition in ipairs(goal.conditioned) do
    add(page, condition.text .. "  from " .. condition.distribution, nil, "  ", "      ")
  end
  add_hypotheses(page, "persistent", goal.persistent)
  add_hypotheses(page, "spatial", goal.spatial)
  local start = #page.lines + 1
  add(page, goal.conclusion, nil, "⊢ ", "  ")
  return start
end

---An error ends with the goal that it is about, which need not be shown twice.
---@param message string
---@param answer? amaryllis.Answer
---@return string
local function without_shown_goal(message, answer)
  local reason, goal = message:match("^(.*)\n\n(.+)$")
  return goal and answer and answer.rendered:find(goal, 1, true) and reason or message
end

---The first goal, then the messages, so that both can be in sight, then the other goals.
---@param answer? amaryllis.Answer Nothing outside a proof.
---@param messages { message: string, severity: integer }[]
---@param note? string Goes beside the title.
---@return amaryllis.Page
function M.make(answer, messages, note)
  local goals = answer and answer.goals
  local page = { lines = {}, highlights = {}, folds = {}, focus = { first = 1, last = 1 } }
  local suffix = note and " (" .. note .. ")" or ""
  if goals and goals[1] then
    page.focus.first = add_goal(page, goals[1], (#goals == 1 and "Goal" or "Goal 1 of " .. #goals) .. suffix)
  elseif goals then
    add(page, "No goals" .. suffix, "AmaryllisTitle")
  elseif #messages == 0 then
    add(page, note and "(" .. note .. ")" or "Not in a proof", "AmaryllisGroup")
  end
  page.focus.last = math.max(1, #page.lines)
  for index, each in ipairs(messages) do
    if #page.lines > 0 then
      add(page, "")
    end
    page.focus.last = index == 1 and #page.lines + 1 or page.focus.last
    add(page, without_shown_goal(each.message, answer), SEVERITY_GROUPS[each.severity], "▌ ")
  end
  for index = 2, #(goals or {}) do
    if index == 2 then
      add(page, "")
    end
    local goal, title, first = assert(goals)[index], ("Goal %d of %d"):format(index, #goals), #page.lines + 1
    add_goal(page, goal, title)
    local summary = ("▸ %s  ⊢ %s"):format(title, goal.conclusion:gsub("\n%s*", " "))
    table.insert(page.folds, { first = first, last = #page.lines, summary = summary })
  end
  return page
end

return M
