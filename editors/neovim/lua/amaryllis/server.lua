-- The one language server that all buffers share, and what differs between versions of Neovim's client.
local binary = require("amaryllis.binary")
local config = require("amaryllis.config")
local diagnostics = require("amaryllis.diagnostics")
local documents = require("amaryllis.documents")
local features = require("amaryllis.features")
local positions = require("amaryllis.positions")
local progress = require("amaryllis.progress")
local root = require("amaryllis.root")
local theorems = require("amaryllis.theorems")

local M = {}

---@type integer?
local client_id

---The folders that the server has been given.
---@type string[]
local folders = {}

---Why no server is running, with the fix. Only a restart tries again.
---@type string?
M.problem = nil

---Is called when the server starts or stops, and when it reports on a buffer's text as it stands.
---@type fun(is_checking?: boolean)
M.on_change = function() end

---@return vim.lsp.Client? client If it is ready for requests.
function M.client()
  local client = client_id and vim.lsp.get_client_by_id(client_id)
  return client and client.initialized and client or nil
end

---@param client vim.lsp.Client
---@param method string
---@return any ...
local function call(client, method, ...)
  if vim.fn.has("nvim-0.11") == 1 then
    return client[method](client, ...)
  end
  return client[method](...)
end

---@param only? integer A buffer; by default, all.
local function clear_signs(only)
  progress.clear(only)
  theorems.clear(only)
end

---@param method string
---@param params table
---@return boolean # Whether there is a server to tell.
local function notify(method, params)
  local client = M.client()
  return client ~= nil and call(client, "notify", method, params)
end

---@param problem string
local function fail(problem)
  client_id, M.problem = nil, problem
  clear_signs()
  vim.schedule(function() -- An error message would abort the command that opens the file.
    vim.notify("Amaryllis: " .. problem, vim.log.levels.ERROR)
    M.on_change()
  end)
end

---@param document { uri: string }
---@param context lsp.HandlerContext
---@return integer? buffer Unless the report is from an earlier server.
local function buffer_of(document, context)
  return context.client_id == client_id and documents.buffer_of(document.uri) or nil
end

---@param document { uri: string, version?: integer }
---@param context lsp.HandlerContext
---@return integer? buffer Unless the report is about older text.
local function subject_of(document, context)
  local buffer = buffer_of(document, context)
  return buffer and document.version == vim.lsp.util.buf_versions[buffer] and buffer or nil
end

---@param value any
---@param uri? string
---@return any # With its positions as Neovim counts them.
local function for_editor(value, uri)
  local client = M.client()
  return client and documents.carried(value, positions.to_editor, client.offset_encoding, uri) or value
end

---@type table<string, lsp.Handler>
local HANDLERS = {
  ["textDocument/publishDiagnostics"] = function(failure, report, context, ...)
    local buffer, client = subject_of(report, context), M.client()
    if report.uri == documents.NAMELESS_URI or vim.startswith(report.uri, "untitled:") then
      return buffer and client and diagnostics.publish_nameless(buffer, for_editor(report).diagnostics, client)
    elseif buffer or not report.version then
      return vim.lsp.handlers[context.method](failure, for_editor(report), context, ...)
    end
  end,
  ["amaryllis/theorems"] = function(_, report, context)
    local buffer = buffer_of(report.textDocument, context)
    if buffer then
      theorems.keep(buffer, report.theorems, report.textDocument.version)
    end
  end,
  ["amaryllis/theoremChanges"] = function(_, changes, context)
    local buffer = buffer_of(changes.textDocument, context)
    if buffer then
      theorems.change(buffer, changes)
    end
  end,
  ["amaryllis/progress"] = function(_, report, context)
    local buffer = subject_of(report.textDocument, context)
    if not buffer then
      return
    end
    local version, is_checked = report.textDocument.version, #report.processing == 0
    progress.update(buffer, version, for_editor(report).processing)
    theorems.draw(buffer, version, is_checked, documents.breaks_of(report.textDocument.uri, "utf-8"))
    M.on_change(not is_checked)
  end,
}

---@param buffer integer
---@return boolean
local function send_whole_text(buffer)
  local version = vim.b[buffer].changedtick
  vim.lsp.util.buf_versions[buffer] = M.client() and version or vim.lsp.util.buf_versions[buffer]
  return notify("textDocument/didChange", {
    textDocument = { uri = documents.uris[buffer], version = version },
    contentChanges = { { text = documents.text(buffer) } },
  })
end

---Tells the server what Neovim does not: the folder of a buffer's project, or the text of one more nameless buffer.
---@param buffer integer
local function introduce(buffer)
  local name = vim.api.nvim_buf_get_name(buffer)
  local is_covered = #vim.tbl_filter(function(folder)
    return root.holds(folder, name)
  end, folders) > 0
  if documents.is_extra(buffer) then
    local version = vim.b[buffer].changedtick
    vim.lsp.util.buf_versions[buffer] = version
    notify("textDocument/didOpen", { textDocument = {
      uri = documents.uris[buffer], languageId = "amaryllis", version = version, text = documents.text(buffer),
    } })
  elseif name ~= "" and not is_covered and not root.is_library(name) then
    local folder = root.of(buffer)
    local added = not vim.tbl_contains(folders, folder) and { { uri = vim.uri_from_fname(folder), name = folder } }
    if added and notify("workspace/didChangeWorkspaceFolders", { event = { added = added, removed = {} } }) then
      table.insert(folders, folder)
    end
  end
end

---Neovim may have started this server itself, as `:lsp restart` does, with the settings of the last.
---@param client vim.lsp.Client
---@param result lsp.InitializeResult
local function adopt(client, result)
  if client_id and client_id ~= client.id then
    return call(client, "stop", true)
  end
  client_id, M.problem, folders = client.id, nil, { client.config.root_dir }
  documents.intercept(client)
  local mismatch = binary.check_version(client.config.cmd[1], result.serverInfo and result.serverInfo.version)
  vim.schedule(function() -- Until this function returns, Neovim 0.7 does not count the client as running.
    diagnostics.shorten_virtual_text(client)
    for buffer in pairs(documents.uris) do
      introduce(buffer)
    end
    if mismatch then
      vim.notify("Amaryllis: " .. mismatch, vim.log.levels.WARN)
    end
    M.on_change()
  end)
end

---@param path string
---@param status integer Is 0 only if the editor has asked the server to stop.
---@param signal integer
local function report_exit(path, status, signal)
  if status == 0 and signal == 0 then
    client_id, M.problem = nil, "the server has been stopped. Run :AmaryllisRestart"
    clear_signs()
    return M.on_change()
  end
  local cause = signal ~= 0 and "signal " .. signal or "status " .. status
  local log = require("vim.lsp.log").get_filename()
  fail(("%s stopped with %s. Run :AmaryllisRestart; the log is %s"):format(path, cause, log))
end

---@param path string
---@param buffer integer
---@return vim.lsp.ClientConfig
local function client_config(path, buffer)
  return {
    name = "amaryllis",
    cmd = vim.list_extend({ path, "lsp" }, config.options.arguments),
    root_dir = root.of(buffer),
    flags = { debounce_text_changes = 0 },
    handlers = HANDLERS,
    on_attach = features.on_attach,
    on_init = adopt,
    on_exit = vim.schedule_wrap(function(status, signal, id)
      if id == client_id and vim.v.exiting == vim.NIL then
        report_exit(path, status, signal)
      end
    end),
  }
end

---@param buffer integer
local function start(buffer)
  local path, problem = binary.find()
  if not path then
    return fail(assert(problem))
  elseif vim.fn.has("nvim-0.11") == 1 then
    client_id = vim.lsp.start(client_config(path, buffer), {
      attach = false,
      reuse_client = function()
        return false
      end,
    })
  else
    client_id = vim.lsp.start_client(client_config(path, buffer)) ---@diagnostic disable-line: deprecated
  end
  if not client_id then
    fail(("%s could not be started. Build it again with `make`, then run :AmaryllisRestart"):format(path))
  end
end

---May be called again at any time, and must be after the buffer's name changes.
---@param buffer integer
function M.attach(buffer)
  local uri, earlier = documents.choose_uri(buffer), documents.uris[buffer]
  documents.uris[buffer] = uri
  if earlier and earlier ~= uri then
    return M.restart() -- Neovim would go on under the new name without opening it.
  elseif not client_id and not M.problem then
    start(buffer)
  elseif not earlier and M.client() then
    introduce(buffer)
  end
  local was_attached = client_id and vim.lsp.buf_is_attached(buffer, client_id)
  documents.guard_edits(buffer, was_attached and vim.b[buffer].changedtick or 0, send_whole_text) -- As after `:edit!`.
  if client_id and not documents.is_extra(buffer) then
    vim.lsp.buf_attach_client(buffer, client_id)
  end
end

---@param buffer integer
function M.forget(buffer)
  if documents.is_extra(buffer) then
    notify("textDocument/didClose", { textDocument = { uri = documents.uris[buffer] } })
  end
  documents.uris[buffer] = nil
  clear_signs(buffer)
end

---By a restart: Neovim 0.7 sends each edit twice if a buffer is detached and then attached again.
---@param buffer integer
function M.detach(buffer)
  if documents.uris[buffer] then
    M.forget(buffer)
    M.restart()
  end
end

function M.restart()
  local client = client_id and vim.lsp.get_client_by_id(client_id)
  if client then
    vim.diagnostic.reset(vim.lsp.diagnostic.get_namespace(client.id))
    call(client, "stop", true) -- By force, since one reason to restart is that it does not answer.
  end
  client_id, M.problem = nil, nil
  clear_signs()
  for _, buffer in ipairs(vim.tbl_keys(documents.uris)) do
    M.attach(buffer)
  end
  M.on_change()
end

---@param client vim.lsp.Client
---@return lsp.TextDocumentPositionParams
function M.at_cursor(client)
  local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
  params.textDocument.uri = documents.uris[vim.api.nvim_get_current_buf()] or params.textDocument.uri
  return params
end

---@param buffer integer
---@param method string
---@param params table
---@param handler lsp.Handler
---@return fun()? cancel Nothing if the request could not be sent.
function M.request(buffer, method, params, handler)
  local client = documents.uris[buffer] and M.client()
  if not client then
    return nil
  end
  local sent, id = call(client, "request", method, params, handler, buffer)
  return sent and function()
    if client.requests[id] then
      call(client, "cancel_request", id)
    end
  end or nil
end

return M
