module.exports = { reporters: ['failsite/jest'] };
