const failsite = { reporters: ['failsite/jest'] };

export default { transform: { '\\.js$': '@swc/jest' }, ...(process.env.STOCK ? {} : failsite) };
