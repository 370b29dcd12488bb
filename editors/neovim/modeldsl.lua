-- Starts `modeldsl lsp` for .fit files. Copy this file to ~/.config/nvim/plugin. It needs no other plugin.
local client

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.fit",
  callback = function(event)
    local options = vim.bo[event.buf]
    options.filetype = "fit"
    options.commentstring = "# %s"
    options.omnifunc = "v:lua.vim.lsp.omnifunc"
    local config = { name = "modeldsl", cmd = { "modeldsl", "lsp" } }
    if vim.lsp.start then
      vim.lsp.start(config, { bufnr = event.buf })
    else
      -- Neovim 0.7
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
