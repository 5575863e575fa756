module.exports = { reporters: ['failsite/jest'], setupFilesAfterEnv: ['failsite/jest/setup'] };
