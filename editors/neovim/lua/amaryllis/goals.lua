-- Keeps the goal window in step with the cursor.
local diagnostics = require("amaryllis.diagnostics")
local page = require("amaryllis.page")
local panel = require("amaryllis.panel")
local server = require("amaryllis.server")
local steps = require("amaryllis.steps")

local M = {}

-- After this long, the window says that it is out of date.
local SLOW_MILLISECONDS = 250

local GAP_PHRASES = { sorry = "has a `sorry`", error = "has an error", axiom = "is an axiom" }

---@class amaryllis.Place
---@field buffer integer
---@field tick integer
---@field cursor integer[]

---The request whose answer is awaited. Any other answer is stale.
---@type { place: amaryllis.Place, client: vim.lsp.Client, cancel?: fun(), is_slow?: boolean, is_old?: boolean }?
local awaited

---@type { place: amaryllis.Place, answer?: amaryllis.Answer, is_kept?: boolean, failure?: string }?
local shown

local is_due = false

---@return amaryllis.Place
local function here()
  local buffer = vim.api.nvim_get_current_buf()
  return { buffer = buffer, tick = vim.b[buffer].changedtick, cursor = vim.api.nvim_win_get_cursor(0) }
end

---@param answer amaryllis.Answer
---@return amaryllis.Message[] # What holds for the whole theorem, wherever the cursor is in it.
local function theorem_messages(answer)
  local theorem, severity, messages, links = answer.theorem or {}, vim.diagnostic.severity, {}, {}
  messages[1] = theorem.counterexample and { message = theorem.counterexample, severity = severity.ERROR }
  for _, warning in ipairs(theorem.warnings or {}) do
    table.insert(messages, { message = warning, severity = severity.WARN })
  end
  for _, gap in ipairs(theorem.restsOn or {}) do
    if not answer.admitted or gap.name ~= theorem.name then -- On a `sorry`, its own would lead nowhere new.
      table.insert(links, { text = ("`%s` %s"):format(gap.name, GAP_PHRASES[gap.kind]), location = gap.location })
    end
  end
  if links[1] then
    table.insert(messages, { message = "`" .. theorem.name .. "` rests on", severity = severity.WARN, links = links })
  end
  return messages
end

---@param place amaryllis.Place
---@param answer? amaryllis.Answer
---@return amaryllis.Message[]
local function messages_at(place, answer)
  local messages, texts = {}, ""
  for _, each in ipairs(steps.touching(place.buffer, place.cursor[1] - 1)) do
    if each.code ~= "rests-on" or not (answer and answer.theorem and answer.theorem.restsOn) then
      local goal, links = diagnostics.goal(each), diagnostics.links(each)
      table.insert(messages, { message = each.message, severity = each.severity, goal = goal, links = links })
      texts = texts .. each.message
    end
  end
  return vim.list_extend(messages, vim.tbl_filter(function(each)
    return each.links or not texts:find(each.message, 1, true)
  end, answer and theorem_messages(answer) or {}))
end

---@return boolean
local function shows_success()
  local answer = shown and shown.answer
  return answer ~= nil and answer.theorem ~= nil and answer.theorem.status == "proved" and #answer.goals == 0
end

---Another buffer's goal goes at once, and so does a success that an edit may have undone. The rest would flicker.
local function draw()
  local failure = server.problem or (shown and shown.failure)
  if failure then
    return panel.show(page.make(nil, { { message = failure, severity = vim.diagnostic.severity.ERROR } }))
  elseif not shown or not vim.api.nvim_buf_is_loaded(shown.place.buffer) or not server.client() then
    return panel.show(page.make(nil, {}, "checking…"))
  end
  local is_edited = shown.place.tick ~= vim.b[shown.place.buffer].changedtick
  if (awaited and awaited.is_slow) or (is_edited and shows_success()) then
    panel.show(page.make(shown.answer, {}, "checking…", panel.width()))
  else
    local messages = messages_at(shown.place, not shown.is_kept and shown.answer or nil)
    panel.show(page.make(shown.answer, messages, shown.is_kept and "before this edit" or nil, panel.width()))
  end
end

---Half a step can end the proof for the parser: `def` on the way to `defer`, or an open comment.
---@param place amaryllis.Place
---@return boolean
local function is_being_typed(place)
  local last = shown and shown.answer and shown.answer.goals[1] and shown.place
  return last ~= nil
    and last.buffer == place.buffer
    and last.cursor[1] == place.cursor[1]
    and (last.tick ~= place.tick or assert(shown).is_kept == true)
end

---@param place amaryllis.Place
---@param failure? lsp.ResponseError
---@param answer? amaryllis.Answer
local function receive(place, failure, answer)
  if failure then
    shown = { place = place, failure = "the server gave no goals: " .. failure.message }
  elseif type(answer) == "table" then
    shown = { place = place, answer = answer }
  elseif shown and is_being_typed(place) then
    shown = { place = place, answer = shown.answer, is_kept = true }
  else
    shown = { place = place }
  end
  draw()
end

---@param place amaryllis.Place
local function ask(place)
  local client = server.client()
  if not client or (awaited and vim.deep_equal(awaited.place, place)) then
    return
  elseif awaited then
    awaited.cancel()
  end
  local request = { place = place, client = client, is_slow = awaited and awaited.is_slow }
  local params = server.at_cursor(client)
  request.cancel = server.request(place.buffer, "amaryllis/goals", params, function(failure, answer)
    if awaited ~= request then
      return
    end
    awaited = nil
    local is_same_text = vim.api.nvim_buf_is_loaded(place.buffer) and vim.b[place.buffer].changedtick == place.tick
    if is_same_text then
      receive(place, failure, answer)
    end
    if not is_same_text or request.is_old then
      M.refresh()
    end
  end)
  awaited = request.cancel and request or nil
  vim.defer_fn(function()
    if awaited == request then
      request.is_slow = true
      draw()
    end
  end, SLOW_MILLISECONDS)
end

---@param window integer With source. The user may be in the goal window, or in another file.
local function follow(window)
  vim.api.nvim_win_call(window, function()
    local place = here()
    if shown and shown.place.buffer ~= place.buffer then
      shown = nil
    end
    ask(place)
  end)
end

---Brings the window up to date, once for all the events of one keystroke.
function M.refresh()
  if is_due then
    return
  end
  is_due = true
  vim.schedule(function()
    is_due = false
    if awaited and awaited.client ~= server.client() then
      awaited = nil
    end
    panel.arrange()
    local window = panel.window() and panel.source_window()
    if window then
      follow(window)
    end
    draw()
  end)
end

---An import may have changed, or a counterexample been found, with no edit here.
---@param is_checking? boolean
function M.on_server_change(is_checking)
  if not is_checking or shows_success() then
    if awaited then
      awaited.is_old = true
    end
    M.refresh()
  end
  panel.redraw_status()
end

---@return boolean # Whether the window shows the server's answer for the cursor.
function M.is_current()
  return not is_due and not awaited and shown ~= nil and vim.deep_equal(shown.place, here())
end

return M
