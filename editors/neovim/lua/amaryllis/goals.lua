-- Keeps the goal window in step with the cursor.
local page = require("amaryllis.page")
local panel = require("amaryllis.panel")
local server = require("amaryllis.server")
local steps = require("amaryllis.steps")

local M = {}

-- After this long, the window says that it is out of date.
local SLOW_MILLISECONDS = 250

---@class amaryllis.Place
---@field buffer integer
---@field tick integer
---@field cursor integer[]

---The request whose answer is awaited. Any other answer is stale.
---@type { place: amaryllis.Place, client: vim.lsp.Client, cancel?: fun(), is_slow?: boolean }?
local awaited

---@type { place: amaryllis.Place, answer?: amaryllis.Answer, is_kept?: boolean, failure?: string }?
local shown

local is_due = false

---@return amaryllis.Place
local function here()
  local buffer = vim.api.nvim_get_current_buf()
  return { buffer = buffer, tick = vim.b[buffer].changedtick, cursor = vim.api.nvim_win_get_cursor(0) }
end

local function draw()
  local failure = server.problem or (shown and shown.failure)
  if failure then
    return panel.show(page.make(nil, { { message = failure, severity = vim.diagnostic.severity.ERROR } }))
  end
  local last = shown and vim.api.nvim_buf_is_loaded(shown.place.buffer) and shown or nil
  if awaited and awaited.is_slow then
    panel.show(page.make(last and last.answer, {}, "checking…", panel.width()))
  elseif last then
    local messages = steps.touching(last.place.buffer, last.place.cursor[1] - 1)
    panel.show(page.make(last.answer, messages, last.is_kept and "before this edit" or nil, panel.width()))
  end
end

---Half a step can end the proof for the parser: `def` on the way to `defer`, or an open comment.
---@param place amaryllis.Place
---@return boolean
local function is_being_typed(place)
  local last = shown and shown.answer and shown.place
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

local function ask()
  local client, place = server.client(), here()
  if not client or (awaited and vim.deep_equal(awaited.place, place)) then
    return
  elseif awaited then
    awaited.cancel()
  end
  local request = { place = place, client = client, is_slow = awaited and awaited.is_slow }
  local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
  request.cancel = server.request(place.buffer, "amaryllis/goals", params, function(failure, answer)
    if awaited ~= request then
      return
    end
    awaited = nil
    if vim.api.nvim_buf_is_loaded(place.buffer) and vim.b[place.buffer].changedtick == place.tick then
      receive(place, failure, answer)
    else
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
    if vim.b.amaryllis_attached and panel.window() then
      ask()
    end
    draw()
  end)
end

---@return boolean # Whether the window shows the server's answer for the cursor.
function M.is_current()
  return not is_due and not awaited and shown ~= nil and vim.deep_equal(shown.place, here())
end

return M
