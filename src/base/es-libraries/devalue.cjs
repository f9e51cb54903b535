module.exports = require("devalue");
