vim.opt.runtimepath:append(vim.fn.getcwd() .. "/editors/neovim")
require("klm").setup({ settings = { closure = "lexicographic" } })
