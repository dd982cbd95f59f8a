-- Lays out goals and messages as lines of text. Knows nothing of windows or the server.
local M = {}

---@class amaryllis.Hypothesis
---@field name string
---@field text string
---@field changed? boolean

---@class amaryllis.Chart
---@field label? string
---@field bars? { value: string, probability: string, weight: number }[]
---@field rest? string The probability of the values that have no bar.

---@class amaryllis.Condition : amaryllis.Chart
---@field text string
---@field distribution string

---@class amaryllis.Goal
---@field variables? amaryllis.Hypothesis[]
---@field pure amaryllis.Hypothesis[]
---@field persistent amaryllis.Hypothesis[]
---@field spatial amaryllis.Hypothesis[]
---@field conditioned amaryllis.Condition[]
---@field conclusion string
---@field conclusionChanged? boolean
---@field charts? amaryllis.Chart[]

---@class amaryllis.Standing
---@field name string
---@field status "pending"|"proved"|"admitted"|"failed"|"refuted"
---@field reason? string
---@field counterexample? string
---@field warnings? string[]
---@field restsOn? { name: string, kind: "sorry"|"error"|"axiom", location: lsp.Location }[]

---@class amaryllis.Message
---@field message string
---@field severity integer
---@field goal? string The goal that the message ends with.
---@field links? amaryllis.Link[]

---@class amaryllis.Answer
---@field theorem? amaryllis.Standing An older server leaves it out.
---@field admitted? boolean The goals are those that a `sorry` admits.
---@field summary? string
---@field remark? string On the premises that the step before the goals closed.
---@field goals amaryllis.Goal[]
---@field rendered string

---@class amaryllis.Page
---@field lines string[]
---@field width? integer Terms are broken to fit it.
---@field highlights table<integer, { group: string, first: integer, last: integer }> By line; the ends are bytes.
---@field links table<integer, lsp.Location> By line.
---@field folds { first: integer, last: integer, summary: string }[] One for each goal after the first.
---@field focus { first: integer, last: integer } The lines to keep in sight; the first matters most.

local BAR_CELLS = 16
local EIGHTHS = { [0] = "", "▏", "▎", "▍", "▌", "▋", "▊", "▉" }
local SEVERITY_GROUPS = { "DiagnosticError", "DiagnosticWarn", "DiagnosticInfo", "DiagnosticHint" }

---For each status: the title where there is no goal, what is said of the theorem, and the colour.
local STANDINGS = {
  proved = { "No goals", "is proved", "AmaryllisProved" },
  admitted = { "Admitted", "is admitted", "AmaryllisAdmitted" },
  failed = { "Not proved", "is not proved", "AmaryllisFailed" },
  refuted = { "Refuted", "is false", "AmaryllisRefuted" },
  pending = { "Checking…", "is being checked", "AmaryllisGroup" },
}

---@param page amaryllis.Page
---@param text string Perhaps of several lines.
---@param group? string
---@param prefix? string
local function add(page, text, group, prefix)
  for _, line in ipairs(vim.split(text, "\n", { plain = true })) do
    table.insert(page.lines, (prefix or "") .. line)
    page.highlights[#page.lines] = group and { group = group, first = 0, last = #page.lines[#page.lines] } or nil
  end
end

---Breaks long lines at spaces. Neovim would break them inside `|->` and `1/2` too.
---@param page amaryllis.Page
---@param text string
---@param prefix string Of the first line.
---@param later_prefix string
local function add_term(page, text, prefix, later_prefix)
  for index, line in ipairs(vim.split(text, "\n", { plain = true })) do
    local indent, first_word, rest = line:match("^( *)([^ ]*)(.*)")
    local row = (index > 1 and later_prefix or prefix) .. indent .. first_word
    for spaces, word in rest:gmatch("( +)([^ ]+)") do
      if page.width and vim.fn.strwidth(row .. spaces .. word) > page.width then
        add(page, row)
        row = later_prefix .. indent .. (index > 1 and "  " or "") .. word
      else
        row = row .. spaces .. word
      end
    end
    add(page, row)
  end
end

---The goal at the end of a message is coloured as code, as a whole goal in red is hard to read. It is left out if
---the page shows it already.
---@param page amaryllis.Page
---@param message amaryllis.Message
---@param answer? amaryllis.Answer
local function add_message(page, message, answer)
  local text, goal = message.message, message.goal
  add(page, goal and text:sub(1, #text - #goal - #"\n\n") or text, SEVERITY_GROUPS[message.severity], "▌ ")
  if goal and not (answer and answer.rendered:find(goal, 1, true)) then
    add(page, "at the goal", "AmaryllisGroup")
    add_term(page, goal, "  ", "  ")
  end
end

---@param text string
---@param width integer
---@return string
local function padded(text, width)
  return text .. (" "):rep(width - vim.fn.strwidth(text) + 2)
end

---@param page amaryllis.Page
---@param label string
---@param chart amaryllis.Chart
local function add_chart(page, label, chart)
  local rows = vim.list_extend({}, chart.bars)
  rows[#rows + 1] = chart.rest ~= "0" and { value = "others", probability = chart.rest, weight = 0 } or nil
  local value_width, probability_width, heaviest = 0, 0, 1e-300
  for _, row in ipairs(rows) do
    value_width = math.max(value_width, vim.fn.strwidth(row.value))
    probability_width = math.max(probability_width, vim.fn.strwidth(row.probability))
    heaviest = math.max(heaviest, row.weight)
  end
  add_term(page, label, "  ", "      ")
  for _, row in ipairs(rows) do
    local eighths = math.floor(8 * BAR_CELLS * row.weight / heaviest + 0.5)
    local bar = ("█"):rep(math.floor(eighths / 8)) .. EIGHTHS[eighths % 8]
    local line = "    " .. padded(row.value, value_width) .. padded(row.probability, probability_width) .. bar
    add(page, (line:gsub(" +$", "")))
  end
end

---@param page amaryllis.Page
---@param goal amaryllis.Goal
local function add_charts(page, goal)
  local weighed = vim.tbl_filter(function(condition)
    return condition.bars ~= nil
  end, goal.conditioned)
  if #weighed + #(goal.charts or {}) > 0 then
    add(page, "")
    add(page, "probabilities", "AmaryllisGroup")
  end
  for _, condition in ipairs(weighed) do
    add_chart(page, condition.text, condition)
  end
  for _, chart in ipairs(goal.charts or {}) do
    add_chart(page, assert(chart.label), chart)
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
    local line = #page.lines + 1
    add_term(page, hypothesis.name .. " : " .. hypothesis.text, "  ", "      ")
    if hypothesis.changed then -- Only the name: the colours of a term are hard to read on this background.
      local last = math.min(2 + #hypothesis.name, #page.lines[line])
      page.highlights[line] = { group = "AmaryllisChanged", first = 2, last = last }
    end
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
    add_term(page, condition.text .. "  from " .. condition.distribution, "  ", "      ")
  end
  add_hypotheses(page, "persistent", goal.persistent)
  add_hypotheses(page, "spatial", goal.spatial)
  local start = #page.lines + 1
  add_term(page, goal.conclusion, "⊢ ", "  ")
  if goal.conclusionChanged then
    page.highlights[start] = { group = "AmaryllisChanged", first = 0, last = #"⊢" }
  end
  return start
end

---@param page amaryllis.Page
---@param links amaryllis.Link[]
local function add_links(page, links)
  for _, link in ipairs(links) do
    local file = vim.fn.fnamemodify(vim.uri_to_fname(link.location.uri), ":t")
    local text = ("%s  %s:%d"):format(link.text, file, link.location.range.start.line + 1):gsub("\n", " ")
    add(page, text, "AmaryllisLink", "→ ")
    page.links[#page.lines] = link.location
  end
end

---Only this can look like success.
---@param page amaryllis.Page
---@param theorem? amaryllis.Standing
---@param suffix string
local function add_title_without_goals(page, theorem, suffix)
  if not theorem then
    add(page, "No goal to show" .. suffix, "AmaryllisGroup")
  elseif theorem.status == "proved" and (theorem.warnings or {})[1] then
    add(page, "Proved, with a warning", "AmaryllisWarned")
  else
    add(page, STANDINGS[theorem.status][1], STANDINGS[theorem.status][3])
  end
end

---@param page amaryllis.Page
---@param theorem? amaryllis.Standing
local function add_standing(page, theorem)
  if theorem and theorem.status ~= "proved" then
    local _, phrase, group = unpack(STANDINGS[theorem.status])
    local reason = not theorem.counterexample and theorem.reason or "" -- That is among the messages.
    add(page, "")
    add(page, vim.trim(("`%s` %s. %s"):format(theorem.name, phrase, reason)), group)
  end
end

---@param page amaryllis.Page
---@param goals amaryllis.Goal[]
local function add_other_goals(page, goals)
  for index = 2, #goals do
    if index == 2 then
      add(page, "")
    end
    local goal, title, first = goals[index], ("Goal %d of %d"):format(index, #goals), #page.lines + 1
    add_goal(page, goal, title)
    local summary = ("▸ %s  ⊢ %s"):format(title, goal.conclusion:gsub("\n%s*", " "))
    table.insert(page.folds, { first = first, last = #page.lines, summary = summary })
  end
end

---The first goal, then the messages, so that both can be in sight, then its charts and the other goals.
---@param answer? amaryllis.Answer Nothing outside a proof.
---@param messages amaryllis.Message[]
---@param note? string Why the answer is out of date. It then says nothing of the theorem.
---@param width? integer
---@return amaryllis.Page
function M.make(answer, messages, note, width)
  local goals, theorem = answer and answer.goals or {}, answer and not note and answer.theorem or nil
  local page = { lines = {}, width = width, highlights = {}, links = {}, folds = {}, focus = { first = 1, last = 1 } }
  local suffix = note and " (" .. note .. ")" or ""
  if goals[1] then
    local noun = assert(answer).admitted and "Admitted goal" or "Goal"
    page.focus.first = add_goal(page, goals[1], noun .. (#goals == 1 and "" or " 1 of " .. #goals) .. suffix)
  elseif answer then
    add_title_without_goals(page, theorem, suffix)
    add_standing(page, theorem)
  elseif #messages == 0 then
    add(page, note and "(" .. note .. ")" or "Not in a proof", "AmaryllisGroup")
  end
  page.focus.last = math.max(1, #page.lines)
  for index, each in ipairs(messages) do
    if #page.lines > 0 then
      add(page, "")
    end
    page.focus.last = index == 1 and #page.lines + 1 or page.focus.last
    add_message(page, each, answer)
    add_links(page, each.links or {})
  end
  if answer and answer.remark and not note then
    add(page, "")
    add_message(page, { message = answer.remark, severity = vim.diagnostic.severity.INFO })
  end
  if goals[1] then
    add_standing(page, theorem)
    add_charts(page, goals[1])
  end
  add_other_goals(page, goals)
  return page
end

return M
