module.exports = require("unbash");
