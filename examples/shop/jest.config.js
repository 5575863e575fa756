const failsite = { reporters: ['failsite/jest'], setupFilesAfterEnv: ['failsite/jest/setup'] };

export default { transform: { '\\.js$': '@swc/jest' }, ...(process.env.STOCK ? {} : failsite) };
