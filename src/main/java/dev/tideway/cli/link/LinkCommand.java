package dev.tideway.cli.link;

import picocli.CommandLine.Command;

@Command(
    name = "link",
    description = {
      "Connect real vehicles to the service, and approve their orders.",
      "A link publishes their fixes. It sends orders once a pilot has approved them."
    },
    synopsisSubcommandLabel = "COMMAND",
    commandListHeading = "%nCommands:%n",
    subcommands = {
      SlocumCommand.class,
      SeagliderCommand.class,
      MavlinkCommand.class,
      StatusCommand.class,
      ApproveCommand.class
    })
public final class LinkCommand {}
